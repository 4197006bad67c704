import { el } from "../dom";
import { positionText, words } from "../format";
import { icon } from "../icons";
import { COLOURS } from "../palette";
import { Dots } from "../viewer/dots";
import type { Marker } from "../viewer/markers";
import type { Viewer } from "../viewer/viewer";
import type { TrueWorld, Truth } from "./api";
import type { Session } from "./session";

/** The simulator's truth, in a colour and a frame that nothing else has. It is fetched only while it is shown. */
export class TruthOverlay {
  readonly element = el(
    "div",
    { className: "truth-frame", hidden: true },
    el("p", "row", icon("eye"), "Ground truth: the base does not know the violet walls or the “True” marks"),
  );
  shown = false;
  world?: TrueWorld;
  private readonly surfaces: Dots;
  private truth?: Truth;
  private fetchedAtS?: number;
  private fetching = false;

  constructor(
    private readonly session: Session,
    viewer: Viewer,
    private readonly onChange: () => void,
  ) {
    this.surfaces = new Dots(viewer.shared, { shape: "speck", colour: COLOURS.trueWall, size: 1.5 });
    this.surfaces.visible = false;
    viewer.scene.add(this.surfaces);
  }

  toggle(): void {
    this.shown = this.surfaces.visible = !this.shown;
    this.element.hidden = !this.shown;
    this.onChange();
  }

  async refresh(): Promise<void> {
    const { state, link, contact } = this.session;
    if (!this.shown || this.fetching || contact !== "live" || this.fetchedAtS === state?.time_s) return;
    this.fetching = true;
    this.fetchedAtS = state?.time_s;
    try {
      this.truth = await link.json<Truth>("/api/truth");
      if (!this.world) {
        this.world = await link.json<TrueWorld>("/api/truth/world");
        this.surfaces.set({ position: new Float32Array(this.world.points.flat()) });
      }
      this.onChange();
    } catch {
      // The next state tells whether the connection is lost, and brings another try.
      this.fetchedAtS = undefined;
    } finally {
      this.fetching = false;
    }
  }

  markers(): Marker[] {
    if (!this.shown || !this.truth) return [];
    const look = "event truth";
    return [
      ...this.truth.uavs.map(({ name, position, crashed }): Marker => ({
        key: `true uav ${name}`,
        position,
        look,
        symbol: { icon: crashed ? "cross" : "target" },
        label: crashed ? `${name} crashed` : `True ${name}`,
        tooltip: positionText(position),
      })),
      ...this.truth.artifacts.map(({ class: kind, position }, index): Marker => ({
        key: `true artifact ${index}`,
        position,
        look,
        symbol: { icon: "diamond" },
        label: `True ${kind}`,
        tooltip: `${words(kind)} at ${positionText(position)}`,
      })),
    ];
  }
}
