import { Box3, MOUSE, OrthographicCamera, Raycaster, Vector2, Vector3, type Ray } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

import type { Position } from "../format";

const DISTANCE_M = 10_000;
const SLANTED = new Vector3(-0.22, -0.6, 0.77).normalize();
/** Leans by a hair, which puts x to the right and y up. */
const OVERHEAD = new Vector3(0, -1e-5, 1);
/** Clear of the toolbar and the scale, with room for labels. */
const MARGIN_PX = new Vector2(44, 56);
const LEAST_SPAN_M = 24;

/** A parallel projection, so that one scale holds across the picture. Its zoom is in pixels a metre. */
export class Camera extends OrthographicCamera {
  readonly controls: OrbitControls;
  readonly viewportPx = new Vector2(1, 1);
  /** Until the user takes over, the view keeps all content in sight. */
  private following = true;
  private refreshing = false;
  private content: Vector3[] = [];

  constructor(
    surface: HTMLElement,
    private readonly onChange: () => void,
  ) {
    super(-1, 1, 1, -1, 0, 2 * DISTANCE_M);
    this.up.set(0, 0, 1);
    this.controls = new OrbitControls(this, surface);
    Object.assign(this.controls, { zoomToCursor: true, minZoom: 0.05, maxZoom: 300, keyPanSpeed: 40, zoomSpeed: 2 });
    this.controls.keyRotateSpeed = 20;
    this.controls.listenToKeyEvents(surface);
    this.controls.addEventListener("change", () => {
      if (!this.refreshing) this.following = false;
      onChange();
    });
    this.controls.addEventListener("start", () => this.pivotAtHeightOfContent());
    this.setTopDown(false);
  }

  resize(widthPx: number, heightPx: number): void {
    this.viewportPx.set(widthPx, heightPx);
    Object.assign(this, { left: -widthPx / 2, right: widthPx / 2, top: heightPx / 2, bottom: -heightPx / 2 });
    if (this.following) this.fit();
    this.refresh();
  }

  setTopDown(topDown: boolean): void {
    this.pivotAtHeightOfContent();
    this.controls.enableRotate = !topDown;
    this.controls.maxPolarAngle = Math.PI / 2;
    this.controls.mouseButtons.LEFT = topDown ? MOUSE.PAN : MOUSE.ROTATE;
    this.position.copy(this.controls.target).addScaledVector(topDown ? OVERHEAD : SLANTED, DISTANCE_M);
    this.refresh();
    if (this.following) this.fit();
  }

  setContent(points: Position[]): void {
    const first = this.content.length === 0;
    this.content = points.map((point) => new Vector3(...point));
    const limit = this.viewportPx.clone().divideScalar(2).addScaledVector(MARGIN_PX, -0.5);
    const seen = this.contentInView();
    const reach = seen.max.clone().max(seen.min.clone().negate()).multiplyScalar(this.zoom);
    if (this.following && (first || reach.x > limit.x || reach.y > limit.y)) this.fit();
  }

  extent(): Box3 {
    return new Box3().setFromPoints(this.content.length > 0 ? this.content : [new Vector3()]);
  }

  fit(): void {
    this.following = true;
    if (this.content.length === 0) return;
    const seen = this.contentInView();
    const span = seen.getSize(new Vector3()).max(new Vector3().setScalar(LEAST_SPAN_M));
    const room = this.viewportPx.clone().addScaledVector(MARGIN_PX, -2).max(MARGIN_PX);
    this.zoom = Math.min(room.x / span.x, room.y / span.y);
    this.moveTo(seen.getCenter(new Vector3()).applyMatrix4(this.matrixWorld));
  }

  centreOn(position: Position): void {
    this.following = false;
    this.moveTo(new Vector3(...position));
  }

  zoomBy(factor: number): void {
    this.following = false;
    this.zoom = Math.min(Math.max(this.zoom * factor, this.controls.minZoom), this.controls.maxZoom);
    this.refresh();
  }

  /** In pixels from the top left. */
  place(position: Position): Vector2 {
    const { x, y } = new Vector3(...position).project(this);
    return new Vector2((1 + x) / 2, (1 - y) / 2).multiply(this.viewportPx);
  }

  rayThrough(xPx: number, yPx: number): Ray {
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2((2 * xPx) / this.viewportPx.x - 1, 1 - (2 * yPx) / this.viewportPx.y), this);
    return caster.ray;
  }

  private contentInView(): Box3 {
    return new Box3().setFromPoints(this.content.map((point) => point.clone().applyMatrix4(this.matrixWorldInverse)));
  }

  /** Slides along the line of sight, which changes nothing in the picture, so that turns keep the map in view. */
  private pivotAtHeightOfContent(): void {
    const sight = this.getWorldDirection(new Vector3());
    if (sight.z > -0.2) return;
    const riseM = this.extent().getCenter(new Vector3()).z - this.controls.target.z;
    this.moveTo(this.controls.target.clone().addScaledVector(sight, riseM / sight.z));
  }

  private moveTo(target: Vector3): void {
    this.position.add(target).sub(this.controls.target);
    this.controls.target.copy(target);
    this.refresh();
  }

  private refresh(): void {
    this.refreshing = true;
    this.controls.update();
    this.refreshing = false;
    this.updateProjectionMatrix();
    this.updateMatrixWorld();
    this.onChange();
  }
}
