<Shape Type="Group"><XForm>0 1 -1 0 5 5</XForm><Children>
<Shape Type="Path" VertID="1" PrimID="1"><VertList>V0 0c0x5c0y30c1x1V40 0c0x1c1x35c1y30SV20 -9</VertList><PrimList>B0 1L1 2L2 0</PrimList></Shape>
<Shape Type="Text"><BackupPath VertID="1" PrimID="1"><XForm>1 0 0 1 50 0</XForm></BackupPath></Shape>
</Children></Shape>
<Shape Type="Path"><V vx="1" c0x="3" c0y="4"/><V vx="9" vy="2"/><P T="B" p1="1"/><P T="L" p0="1"/></Shape>
