(snugnest: sheet 1 of 1)
(for grbl-laser, kerf 0 mm)
G21 G17 G90 G94
M5
(part lid-1)
G0 X0 Y0
M4 S1000
G1 X0 Y30 F600
G1 X30 Y30
G1 X30 Y0
G1 X0 Y0
M5
M2
