import { Group, type Object3D } from "three";

import { el, fill } from "../dom";
import { words } from "../format";
import { colourOfUav } from "../palette";
import { Lines } from "../viewer/lines";
import type { Marker } from "../viewer/markers";
import type { Viewer } from "../viewer/viewer";
import type { MapLayer } from "./map_layers";
import { eventMarkers } from "./marks";
import type { Path } from "./path";
import type { FlightData } from "./scene";

export interface FlightLayers {
  maps: MapLayer[];
  path: boolean;
  events: boolean;
}

/** One UAV in the report's viewer: its maps, its path, and a line that says what it was doing. */
export class FlightView {
  readonly element: HTMLElement;
  private readonly shown = el("input", { type: "checkbox", checked: true });
  private readonly doing = el("span", "dim clipped");
  private readonly group = new Group();
  private readonly line: Lines;
  private readonly maps = new Map<MapLayer, Promise<Object3D>>();
  private readonly colour: string;

  constructor(
    private readonly flight: FlightData,
    private readonly index: number,
    private readonly path: Path,
    private readonly viewer: Viewer,
  ) {
    this.colour = colourOfUav(index);
    this.line = new Lines(viewer.shared, { colour: this.colour, widthPx: 1.6 }).set(path.strokes());
    viewer.scene.add(this.group.add(this.line));
    this.element = el(
      "label",
      "layer uav",
      this.shown,
      el("span", "symbol", String(index + 1)),
      el("b", "clipped", flight.name),
      this.doing,
    );
    this.element.style.setProperty("--colour", this.colour);
  }

  /** A map is unpacked when it is first wanted. */
  async showLayers(layers: FlightLayers): Promise<void> {
    this.group.visible = this.shown.checked;
    this.line.visible = layers.path;
    for (const layer of layers.maps) {
      if (!this.maps.has(layer)) this.maps.set(layer, layer.build(this.flight, this.path, this.viewer));
    }
    for (const [layer, building] of this.maps) {
      const map = await building;
      map.visible = layers.maps.includes(layer);
      this.group.add(map);
    }
  }

  /** Gives its markers. */
  showTime(timeS: number, layers: FlightLayers): Marker[] {
    const past = this.flight.events.filter((event) => event.time_s <= timeS);
    const state = past.find(({ kind }) => kind === "crash") ?? past.findLast(({ kind }) => kind === "state");
    fill(this.doing, words(state?.text ?? ""));
    this.doing.title = state?.text ?? "";

    const position = this.path.positionAt(timeS);
    if (!position || !this.shown.checked) return [];
    const own: Marker = {
      key: `uav ${this.index}`,
      position,
      look: "uav",
      symbol: { text: String(this.index + 1) },
      colour: this.colour,
      label: this.flight.name,
    };
    return [own, ...(layers.events ? eventMarkers(this.flight, this.colour, past) : [])];
  }
}
