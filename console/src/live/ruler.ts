import { button, setPressed } from "../dom";
import type { Position } from "../format";
import { icon } from "../icons";
import { COLOURS } from "../palette";
import { Lines } from "../viewer/lines";
import type { Marker } from "../viewer/markers";
import { strokesAlong } from "../viewer/outlines";
import type { Viewer } from "../viewer/viewer";

/** Measures along the places that are clicked. */
export class Ruler {
  readonly button = button([icon("ruler"), "Measure"], () => this.setOn(!this.on), "", "Measure between clicks (M)");
  on = false;
  private places: Position[] = [];
  private readonly line: Lines;

  constructor(
    private readonly viewer: Viewer,
    private readonly onChange: () => void,
  ) {
    this.line = new Lines(viewer.shared, { colour: COLOURS.uncertainty, widthPx: 2 });
    viewer.scene.add(this.line.set([]));
    setPressed(this.button, false);
  }

  /** Either way it starts afresh. */
  setOn(on: boolean): void {
    this.on = on;
    setPressed(this.button, on);
    this.setPlaces([]);
  }

  add(place: Position): void {
    this.setPlaces([...this.places, place]);
  }

  /** The last tells the length so far, and the height over the first. */
  markers(): Marker[] {
    const lengthM = strokesAlong(this.places).reduce(
      (sum, [from, to]) => sum + Math.hypot(...to.map((metres, axis) => metres - from[axis])),
      0,
    );
    return this.places.map((position, index): Marker => {
      const riseM = position[2] - this.places[0][2];
      const rise = `${Math.abs(riseM).toFixed(1)} m ${riseM < 0 ? "down" : "up"}`;
      const reading = index === 0 ? "Click the next place" : `${lengthM.toFixed(1)} m, ${rise}`;
      const label = index === this.places.length - 1 ? reading : undefined;
      return { key: `ruler ${index}`, position, look: "ruler", symbol: { icon: "plus" }, label };
    });
  }

  private setPlaces(places: Position[]): void {
    this.places = places;
    this.line.set(strokesAlong(places));
    this.viewer.redraw();
    this.onChange();
  }
}
