<CutSetting type="Scan"><index Value="1"/><scanOpt Value="byGroup"/><SubLayer type="Cut"><doOutput Value="0"/></SubLayer></CutSetting>
<CutSetting type="Cut"><maxPower Value="80"/><speed Value="9"/><perforate Value="1"/><perfLen Value="2"/></CutSetting>
<Shape Type="Rect" W="90" H="60" Cr="5"><XForm>1 0 0.2 1 0 0</XForm></Shape>
<Shape Type="Ellipse" CutIndex="1" Rx="9" Ry="5"/><Shape Type="Polygon" CutIndex="1" Rx="7" Ry="7" N="5"/>
<Shape Type="Text" Str="Lid" H="5" Ah="1"/>
