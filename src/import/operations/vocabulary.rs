//! The words of layer names, in lower case and without accents, set apart by spaces.
//!
//! They are English, German, French, Spanish, Italian, Portuguese, Dutch, the Nordic languages, Polish, Czech, Croatian,
//! Turkish, Russian, Chinese, Japanese and Korean. A word is also known with a final s, and with one of `ENDINGS`.

/// What a word says of its layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Cut,
    /// Which edge is meant. Alone it speaks for a cut, but "engrave outline" is engraved.
    Edge,
    /// Work on the surface.
    Engrave,
    /// Makes a cut a shallow one.
    Shallow,
    Mark,
    /// What is marked if it is all that the name says. A "pocket flap" is a part.
    MarkedThing,
    /// What is often marked, and sometimes cut out.
    Picture,
    Ignore,
    /// What is left out if it is all that the name says. A "centre plate" is a part.
    IgnoredThing,
    /// The material or the page, or else a part of that name.
    Sheet,
    Not,
    /// Says nothing.
    Filler,
}

pub const WORDS: [(Sense, &str); 12] = [
    (
        Sense::Cut,
        "cut cutting cutout lasercut through thru hole drill drilling slot slit \
         schnitt schneiden schneid ausschnitt zuschnitt bohrung bohrungen bohren loch locher \
         coupe decoupe decoupage couper decouper trou percage corte cortar recorte agujero taladro furo \
         taglio tagliare foro fori snij snijden gat gaten skar skara skaer kutt leikkaus \
         ciecie otwory rez rezani rezanje izrez kesim рез резка резать вырез отверстия",
    ),
    (
        Sense::Edge,
        "outline outer outside inner inside interior exterior profile contour perimeter \
         kontur konturen aussen innen umriss exterieur interieur contorno perfil profilo esterno interno omtrek \
         obrys контур",
    ),
    (
        Sense::Engrave,
        "etch etched etching score scored scoring scribe scribing marking vcarve carve carving kisscut halfcut \
         emboss deboss crease creasing perforation perforate perf \
         ritzen ritz anstanzen anritzen atzen markierung markieren rillen rillung marquage rainage marcado marcar hendido \
         incisione incidere marcatura cordonatura marcacao vinco markeren markering kaiverrus znakowanie \
         маркировка биговка",
    ),
    (
        Sense::Shallow,
        "kiss half partial shallow halb mi demi medio mezzo meio",
    ),
    (Sense::Mark, "mark"),
    (
        Sense::MarkedThing,
        "bend bending fold folding text label lettering stitch stitching sew sewing seam pen draw raster \
         pocket pocketing groove dado rabbet rebate recess counterbore countersink chamfer cbore csink \
         biege biegung biegen abkant abkantung kantung falz falt falten knick naht tasche taschen senkung fase \
         beschriftung schrift pli pliage pliure texte couture poche rainure chanfrein \
         doblez doblado pliegue plegado texto costura cajeado piega piegatura testo cucitura tasca dobra \
         buig vouw zet tekst bock bukk giecie ohyb bukum гиб гибка сгиб текст",
    ),
    (
        Sense::Picture,
        "logo art artwork graphic image picture photo decor decoration ornament print number deep depth fill \
         bild grafik motiv dessin dibujo disegno логотип рисунок",
    ),
    (
        Sense::Ignore,
        "defpoints dimension dimensioning dimensioni dimensiones dimensoes construction annotation viewport extent titleblock nonprinting noplot \
         konstruktion hilfs schriftfeld cotation cartouche acotacion construccion costruzione construcao hulp \
         maatvoering wymiary размеры",
    ),
    (
        Sense::IgnoredThing,
        "dim center centre centermark hidden axis axes aux auxiliary title note guide reference ref hatch hatching \
         tangent ruler comment info legend ignore \
         mittel mitte achse achsen verdeckt schraffur masse notizen cote axe hachure repere cota eje guia \
         quota quote assi asse eixo оси осевые штриховка",
    ),
    (
        Sense::Sheet,
        "sheet stock border frame material page bed workarea artboard \
         rahmen blatt cadre feuille marco hoja cornice foglio kader рамка лист",
    ),
    (
        Sense::Not,
        "no not non dont never nicht kein pas sans sin nao niet geen не",
    ),
    (
        Sense::Filler,
        "line layer iv am up down ansi iso block arc and x mm cm in deg degree laser vector path top bottom copy geometry \
         linie linien ebene oben unten ligne calque de du linea linee capa di livello linha camada lijn lijnen laag \
         линия линии слои",
    ),
];

/// The starts of long words, which no other word shares.
pub const STEMS: [(Sense, &str); 2] = [
    (
        Sense::Engrave,
        "engrav gravur gravier gravir graver graveer gravac gravag gravar grabad grabar grawer гравир",
    ),
    (Sense::Ignore, "bemassung"),
];

/// Found anywhere in a word: phrases that are run together, and scripts that have no spaces. The first that fits holds.
pub const FRAGMENTS: [(Sense, &str); 5] = [
    (
        Sense::Engrave,
        "ハーフカット 半切 雕刻 彫刻 刻印 刻线 打标 划线 压痕 ケガキ 罫書 마킹 각인 조각",
    ),
    (Sense::Cut, "cutthrough throughcut 切割 切断 カット 절단 커팅"),
    (Sense::MarkedThing, "折弯 折彎 折线 曲げ 折り 文字 절곡"),
    (Sense::Ignore, "标注 標註 尺寸 寸法 辅助 補助 치수"),
    (Sense::IgnoredThing, "中心线 中心線 虚线 중심선"),
];

/// What may be joined onto a word, as in "bendlines" and "Schnittkante".
pub const ENDINGS: &str = "line lines layer path paths linie linien ebene kante kanten kontur lijn lijnen linje linjer";

/// A refusal and "cut" in one word.
pub const NOT_CUT: &str = "nocut notcut noncut dontcut donotcut";

/// What editors name the groups and shapes that nobody named.
pub const GENERATED: &str = "g p xmlid svg svgid group path use shape surface part";
