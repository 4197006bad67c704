import { Vector3 } from "three";

import { el } from "../dom";
import type { Position } from "../format";
import { COLOURS, WALL_RAMP } from "../palette";
import { layerSwitch, shapeKey } from "../viewer/legend";
import { Lines, type Stroke } from "../viewer/lines";
import { cylinderOutline, ellipsoidOutline } from "../viewer/outlines";
import { Viewer } from "../viewer/viewer";
import type { State, UavCommand } from "./api";
import { SIGMAS } from "./artifact_card";
import { aimMarkers, hypothesisMarkers, radioMarkers, uavMarkers } from "./map_markers";
import type { OrderForm } from "./order_form";
import { ordersInForce } from "./orders_in_force";
import { onPlainClick, pickedPosition } from "./picking";
import { EventLog } from "./event_log";
import { Ruler } from "./ruler";
import type { Session } from "./session";
import { TruthOverlay } from "./truth_overlay";
import { UavLayers } from "./uav_layers";
import { WallLayer } from "./wall_layer";

/** A place for a UAV lies this far off the surface that was clicked. */
const OFF_THE_WALL_M = 1.2;

function positionsOfNodes({ base, relays, uavs }: State): Map<number, Position> {
  const nodes = [base, ...relays, ...uavs.map(({ id, status }) => ({ id, position: status?.position }))];
  return new Map(nodes.flatMap(({ id, position }) => (position ? [[id, position]] : [])));
}

function linkStrokes(state: State): Stroke[] {
  const positions = positionsOfNodes(state);
  return state.links.flatMap((link): Stroke[] => {
    const [from, to] = [link.from, link.to].map((id) => positions.get(id));
    return from && to ? [[from, to]] : [];
  });
}

function areaStrokes({ position, radius_m, height_m }: UavCommand): Stroke[] {
  return position && radius_m && height_m ? cylinderOutline(position, radius_m, height_m) : [];
}

/** All that the base knows of places, in the viewer. */
export class LiveMap {
  readonly viewer = new Viewer();
  readonly truth: TruthOverlay;
  readonly ruler: Ruler;
  readonly element: HTMLElement;
  private readonly walls: WallLayer;
  private readonly events = new EventLog();
  private readonly uavs = new Map<number, UavLayers>();
  private readonly links = new Lines(this.viewer.shared, { colour: COLOURS.link, widthPx: 1, dashPx: 10 });
  private readonly uncertainty = new Lines(this.viewer.shared, { colour: COLOURS.uncertainty, widthPx: 1 });
  private readonly areas = new Lines(this.viewer.shared, { colour: COLOURS.blocked, widthPx: 1.5 });
  private readonly layers = {
    map: layerSwitch(
      "Map",
      el(
        "span",
        "ramp-key dim",
        shapeKey("square", WALL_RAMP[2]),
        "searched",
        shapeKey("square", WALL_RAMP[0]),
        "not yet",
      ),
    ),
    boxes: layerSwitch("Boxes", "", false),
    frontiers: layerSwitch("Frontiers", shapeKey("diamond", COLOURS.frontier)),
    trails: layerSwitch("Trails", shapeKey("line", COLOURS.link)),
    links: layerSwitch("Links", shapeKey("dashes", COLOURS.link)),
    artifacts: layerSwitch("Artifacts", ""),
    single: layerSwitch("One UAV", "", false),
  };
  private drawn = "";

  constructor(
    private readonly session: Session,
    private readonly form: OrderForm,
    onChange: () => void,
  ) {
    this.truth = new TruthOverlay(session, this.viewer, onChange);
    this.walls = new WallLayer(session, this.viewer.shared, onChange);
    this.ruler = new Ruler(this.viewer, onChange);
    this.viewer.tools.append(this.ruler.button);
    this.viewer.scene.add(this.walls, this.links.set([]), this.uncertainty.set([]), this.areas.set([]));
    this.viewer.element.append(this.truth.element);
    onPlainClick(this.viewer.canvas, (xPx, yPx) => this.pick(xPx, yPx));
    this.layers.map.element.title = "The surfaces that the team has radioed, and the floor that cameras have seen";
    this.layers.boxes.element.title = "Each UAV's rough outline of its free space";
    this.layers.frontiers.element.title = "Places from which unexplored space can be seen";
    this.layers.links.element.title = "Radio links that the base knows of";
    this.layers.single.element.title = "Show only the selected UAV's boxes, frontiers and trail";
    const switches = Object.values(this.layers).map(({ element }) => element);
    this.element = el(
      "main",
      "map",
      this.viewer.element,
      form.element,
      el("div", { className: "legend", onchange: onChange }, ...switches),
      this.events.element,
    );
  }

  show(state: State): void {
    const { session, layers, viewer } = this;
    void this.truth.refresh();
    void this.walls.refresh();
    this.events.show(state);
    viewer.element.classList.toggle("picking", this.isPicking());
    const draft = this.form.draft();
    const orders = [...(draft ? [draft] : []), ...ordersInForce(state.commands)];
    viewer.setMarkers([
      ...this.ruler.markers(),
      ...uavMarkers(state, session),
      ...(layers.artifacts.input.checked ? hypothesisMarkers(state, session) : []),
      ...aimMarkers(state, session, orders),
      ...radioMarkers(state),
      ...this.truth.markers(),
    ]);

    // Drawing costs much where there is no GPU.
    const wanted = JSON.stringify([
      state.uavs.map(({ map, status }) => [map?.version, status?.position]),
      this.walls.revision,
      linkStrokes(state),
      orders,
      state.hypotheses,
      Object.values(layers).map(({ input }) => input.checked),
      session.selectedUav,
      this.truth.shown && !!this.truth.world,
    ]);
    if (wanted !== this.drawn) this.draw(state, orders);
    this.drawn = wanted;
  }

  private draw(state: State, orders: UavCommand[]): void {
    const { map, frontiers, trails, links, artifacts, single } = this.layers;
    this.walls.visible = map.input.checked;
    // Until walls arrive, the boxes are the map.
    const boxes = this.walls.isEmpty() && map.input.checked ? map : this.layers.boxes;
    for (const uav of state.uavs) {
      const own = this.uavs.get(uav.id) ?? new UavLayers(uav, this.viewer);
      this.uavs.set(uav.id, own);
      const shows = ({ input }: { input: HTMLInputElement }): boolean =>
        input.checked && (!single.input.checked || uav.name === this.session.selectedUav);
      own.show(uav, { map: shows(boxes), frontiers: shows(frontiers), trail: shows(trails) });
    }
    const hypotheses = state.hypotheses.filter(({ verdict }) => artifacts.input.checked && verdict !== "reject");
    this.uncertainty.set(
      hypotheses.flatMap(({ position, covariance }) => ellipsoidOutline(position, covariance, SIGMAS)),
    );
    this.links.set(links.input.checked ? linkStrokes(state) : []);
    this.areas.set(orders.flatMap(areaStrokes));

    // The map holds still while a place is picked on it.
    if (!this.isPicking()) this.viewer.setContent(this.outline(state));
    this.viewer.redraw();
  }

  private outline(state: State): Position[] {
    const world = this.truth.shown ? (this.truth.world?.points ?? []) : [];
    return [
      ...positionsOfNodes(state).values(),
      ...(this.walls.isEmpty() ? [...this.uavs.values()].flatMap(({ corners }) => corners) : this.walls.corners()),
      ...state.hypotheses.map(({ position }) => position),
      ...world.filter((_, index) => index % 16 === 0),
    ];
  }

  private isPicking(): boolean {
    return this.form.isOpen() || this.ruler.on;
  }

  private pick(xPx: number, yPx: number): void {
    const { state } = this.session;
    if (!state || !this.isPicking()) return;
    const maps = [...this.uavs.values()].map(({ boxes }) => boxes).filter(({ visible }) => visible);
    const known = [...positionsOfNodes(state).values(), ...state.uavs.flatMap(({ trail }) => trail)];
    const ray = this.viewer.camera.rayThrough(xPx, yPx);
    const hit = this.walls.hit(ray);
    const place =
      hit?.position.addScaledVector(hit.normal, this.form.isOpen() ? OFF_THE_WALL_M : 0).toArray() ??
      pickedPosition(
        ray,
        maps,
        known.map((position) => new Vector3(...position)),
      );
    if (this.form.isOpen()) this.form.setPosition(place);
    else this.ruler.add(place);
  }
}
