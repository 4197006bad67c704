import { el } from "../dom";
import { icon } from "../icons";
import { COLOURS } from "../palette";
import { layerSwitch, shapeKey } from "../viewer/legend";
import { Lines } from "../viewer/lines";
import { boxOutline } from "../viewer/outlines";
import { Viewer } from "../viewer/viewer";
import { FlightView, type FlightLayers } from "./flight_view";
import { MAP_LAYERS } from "./map_layers";
import { artifactMarkers, hazardMarkers, radioMarkers, reportMarkers } from "./marks";
import type { Path } from "./path";
import type { SceneData } from "./scene";
import { Timeline } from "./timeline";

/** A finished run, at the time and with the layers that the reader picks. */
export class RunView {
  readonly viewer = new Viewer();
  readonly timeline: Timeline;
  private readonly flights: FlightView[];
  private readonly hazards = new Lines(this.viewer.shared, { colour: COLOURS.hazard, widthPx: 1, dashPx: 7 });
  private readonly maps = MAP_LAYERS.map((layer, index) => layerSwitch(layer.name, layer.key(), index === 0));
  private readonly marks = {
    paths: layerSwitch("Paths", shapeKey("line", COLOURS.link)),
    artifacts: layerSwitch("Artifacts", icon("diamond")),
    reports: layerSwitch("Reports", el("span", "row good", icon("check"))),
    events: layerSwitch("Events", el("span", "row warn", icon("alert"))),
    hazards: layerSwitch("Hazards", shapeKey("dashes", COLOURS.hazard)),
  };
  /** Changes of the layers, one after another. */
  private work = Promise.resolve();

  constructor(
    private readonly root: HTMLElement,
    private readonly scene: SceneData,
    paths: Path[],
  ) {
    this.timeline = new Timeline(scene, () => this.showTime());
    this.flights = scene.flights.map((flight, index) => new FlightView(flight, index, paths[index], this.viewer));
    this.viewer.scene.add(this.hazards.set(scene.hazards.flatMap(({ min, max }) => boxOutline(min, max))));

    this.maps.forEach(({ element }, index) => (element.title = MAP_LAYERS[index].tooltip));
    for (const name of ["artifacts", "reports", "hazards"] as const) {
      this.marks[name].element.hidden = scene[name].length === 0;
    }
    this.marks.events.element.hidden = scene.flights.every((flight) => flight.events.length === 0);
    const group = (title: string, entries: { element: HTMLElement }[]): HTMLElement =>
      el("fieldset", {}, el("legend", "dim", title), ...entries.map(({ element }) => element));
    const panel = el(
      "div",
      { className: "layers", onchange: () => this.showLayers() },
      group("Maps", this.maps),
      group("Marks", Object.values(this.marks)),
      group("Team", this.flights),
    );
    root.replaceChildren(this.viewer.element, panel, this.timeline.element);
  }

  showLayers(): void {
    this.root.ariaBusy = "true";
    const work = (this.work = this.work.then(async () => {
      await Promise.all(this.flights.map((flight) => flight.showLayers(this.flightLayers())));
      this.hazards.visible = this.marks.hazards.input.checked;
      this.showTime();
      if (work === this.work) this.root.ariaBusy = "false";
    }));
  }

  private showTime(): void {
    const { timeS } = this.timeline;
    const { artifacts, reports, hazards } = this.marks;
    this.viewer.shared.now.value = timeS;
    this.viewer.setMarkers([
      ...this.flights.flatMap((flight) => flight.showTime(timeS, this.flightLayers())),
      ...(reports.input.checked ? reportMarkers(this.scene, timeS) : []),
      ...(artifacts.input.checked ? artifactMarkers(this.scene) : []),
      ...(hazards.input.checked ? hazardMarkers(this.scene) : []),
      ...radioMarkers(this.scene),
    ]);
    this.viewer.redraw();
  }

  private flightLayers(): FlightLayers {
    return {
      maps: MAP_LAYERS.filter((_, index) => this.maps[index].input.checked),
      path: this.marks.paths.input.checked,
      events: this.marks.events.input.checked,
    };
  }
}
