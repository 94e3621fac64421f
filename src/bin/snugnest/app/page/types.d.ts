// What the server sends (see state.rs), and what the page makes of it. Lengths are mm with y up, and angles degrees.

type Point = [number, number];
type Vertex = [x: number, y: number, bulge: number];
type Options = Record<string, string[] | undefined>;
type Box = { left: number; bottom: number; right: number; top: number };

interface Setting {
  name: string;
  valueName: string | null;
  repeats: boolean;
  help: string;
}

interface Setup {
  nesting: Setting[];
  reading: Setting[];
  writing: Setting[];
  part: Setting[];
  machines: string[];
  drawingExtensions: string[];
  maxUploadBytes: number;
}

interface PartView {
  name: string;
  quantity: number;
  size: Point;
  grain: number | null;
  contours: Vertex[][];
  slits: Vertex[][];
  marks: Vertex[][];
  points: Point[];
}

interface StockView {
  name: string;
  /** None for a roll. */
  length: number | null;
  width: number;
  rim: Vertex[] | null;
  defects: Vertex[][];
  zones: { quality: number; outline: Vertex[] }[];
}

interface Remark {
  message: string;
  choices: string[][];
  lines: Vertex[][];
  positions: Point[];
  isGrave: boolean;
}

interface LineGroup {
  layer: string;
  colour: string;
  kind: string;
  count: number;
  operation: string;
  reason: string;
  isInDoubt: boolean;
  selector: string;
}

interface Reading {
  id: number;
  parts: PartView[];
  groups: LineGroup[];
  doubts: Remark[];
  notes: Remark[];
  sizes: string[];
  /** These four are of drawings alone, not of rectangles or instances. */
  drawn?: PartView[];
  loose?: Vertex[][];
  unit?: string;
  unitReason?: string;
}

interface PartLine {
  id: number;
  source: { kind: "file"; file: string } | { kind: "rectangle"; length: number; width: number };
  options: Options;
  parts: Record<string, Options | undefined>;
  reading: Reading;
}

interface StockLine {
  id: number;
  shape:
    | { kind: "sheet"; length: number; width: number }
    | { kind: "roll"; width: number }
    | { kind: "drawn"; file: string };
  material: string | null;
  name: string | null;
  count: number | null;
  cost: number | null;
  view: StockView;
}

interface JobPart {
  line: number;
  index: number;
  name: string;
  quantity: number;
  fills: boolean;
  area: number;
  grain: number | null;
}

interface MaterialJob {
  material: string | null;
  parts: JobPart[];
  stock: StockView[];
  fault: string | null;
  warnings: string[];
}

interface Job {
  name: string;
  fileStem: string;
  settings: Options;
  materials: Record<string, Options | undefined>;
  materialNames: string[];
  stock: StockLine[];
  lines: PartLine[];
  materialJobs: MaterialJob[];
  lengths: Record<string, number | undefined>;
}

type Placement = [part: number, x: number, y: number, rotation: number, mirrored: boolean, pinned: boolean];

interface Sheet {
  stock: number;
  pattern: number;
  usedLength: number;
  utilisation: number;
  /** Empty where it repeats an earlier sheet. */
  placements: Placement[];
}

interface Violation {
  kind: string;
  sheet: number | null;
  placements: number[];
  place: Point | null;
  message: string;
}

interface Layout {
  sheets: Sheet[];
  violations: Violation[];
  reasons: Record<number, string | undefined>;
  iterations: number;
}

interface State {
  revision: number;
  layoutRevision: number;
  /** From 0 to 1 while a search runs. */
  progress: number | null;
  searchFault: string | null;
  canUndo: boolean;
  canRedo: boolean;
  inches: boolean;
  theme: string | null;
  ownMachines: string[];
  job: Job;
  /** For each of the job's materials. */
  layouts: (Layout | null)[];
}

interface Review {
  seconds: number;
  cost: number | null;
  warnings: string[];
}

type MoveKind = "travel" | "mark" | "cut" | "lead" | "tab";
type ToolMove = [
  kind: MoveKind,
  startX: number,
  startY: number,
  endX: number,
  endY: number,
  bulge: number,
  placement: number | null,
];

interface Toolpath {
  moves: ToolMove[];
  /** That the simulation warns of. */
  spots: Point[];
  tabs: Point[];
  cutLength: number;
  markedLength: number;
  travelLength: number;
  pierces: number;
  seconds: number;
}

/** A sheet as it is shown, standing for `count` that are alike. */
interface Tile {
  material: number;
  sheet: number;
  count: number;
  stock: StockView;
  /** None for stock that is shown before any nest. */
  figures: Sheet | null;
  /** In the sheet's own coordinates. */
  box: Box;
  /** Where their origin lies on the stage. */
  origin: Point;
}

/** One placed copy. */
interface Slot {
  material: number;
  sheet: number;
  index: number;
  part: number;
}

/** A copy by where its middle lies. */
interface Pose {
  part: number;
  at: Point;
  rotation: number;
  mirrored: boolean;
}

/** What the stage shows under one of its tabs. */
interface View {
  /** What fitting brings into sight. */
  extent(): Box;
  paint(context: CanvasRenderingContext2D): void;
  /** What changes from frame to frame. */
  paintOverlay?(context: CanvasRenderingContext2D): void;
}

type Child = Node | string | number | false | null | undefined | Child[];
