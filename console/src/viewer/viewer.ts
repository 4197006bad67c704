import "./viewer.css";

import { MathUtils, Scene, WebGLRenderer } from "three";

import { button, el, setPressed } from "../dom";
import type { Position } from "../format";
import { icon } from "../icons";
import { Camera } from "./camera";
import { Markers, type Marker } from "./markers";
import { Scale } from "./scale";
import { SharedUniforms, UNLIMITED } from "./shading";
import { SliceControl } from "./slice_control";

const ZOOM_STEP = 1.5;

/** The 3D map with its controls. It draws only when asked to, and at most once a frame. */
export class Viewer {
  readonly scene = new Scene();
  readonly shared = new SharedUniforms();
  private readonly markers = new Markers();
  readonly canvas = el("canvas", { tabIndex: 0, role: "application", ariaLabel: "Map" });
  readonly element = el("div", "stage", this.canvas, this.markers.element);
  readonly camera: Camera;
  /** The toolbar. */
  readonly tools: HTMLElement;

  private readonly renderer?: WebGLRenderer;
  private readonly scale = new Scale(this.shared);
  private readonly slice = new SliceControl((lowM, highM) => this.setSlice(lowM, highM));
  private readonly slanted = button("3D", () => this.setTopDown(false), "", "Look from the side (T)");
  private readonly topDown = button("Top-down", () => this.setTopDown(true), "", "Look from above (T)");
  private readonly slicing = button(
    [icon("slice"), "Height slice"],
    () => this.toggleSlice(),
    "",
    "Show only some heights (H)",
  );
  private readonly hint = el("div", "hint dim");
  private drawRequested = false;

  constructor() {
    const context = this.canvas.getContext("webgl2", { antialias: true });
    if (context) this.renderer = new WebGLRenderer({ canvas: this.canvas, context, alpha: true });
    else
      this.element.append(el("p", "no-webgl warn", "This browser has no WebGL 2, so the map shows only its markers."));
    this.canvas.addEventListener("webglcontextrestored", () => this.redraw());

    this.camera = new Camera(this.canvas, () => this.redraw());
    this.scene.add(this.scale.grid);
    this.tools = this.toolbar();
    this.element.append(this.tools, this.slice.element, this.scale.element, this.hint);
    this.setTopDown(false);
    setPressed(this.slicing, false);
    new ResizeObserver(() => this.resize()).observe(this.element);
  }

  /** What "Fit" shows, and the slice's range. */
  setContent(points: Position[]): void {
    this.camera.setContent(points);
    const { min, max } = this.camera.extent();
    this.slice.setLimits(min.z, max.z);
  }

  /** The earlier ones lie on top, and keep their labels in a crowd. */
  setMarkers(markers: Marker[]): void {
    this.markers.set(markers);
    this.markers.layOut(this.camera, this.shared.slice.value);
  }

  redraw(): void {
    if (this.drawRequested) return;
    this.drawRequested = true;
    requestAnimationFrame(() => {
      this.drawRequested = false;
      this.shared.pxPerMetre.value = this.camera.zoom;
      this.scale.follow(this.camera);
      this.markers.layOut(this.camera, this.shared.slice.value);
      this.renderer?.render(this.scene, this.camera);
    });
  }

  /** The viewer's actions, by their keys. */
  shortcuts(): Record<string, () => void> {
    return {
      t: () => this.setTopDown(this.camera.controls.enableRotate),
      h: () => this.toggleSlice(),
      f: () => this.camera.fit(),
      "+": () => this.camera.zoomBy(ZOOM_STEP),
      "=": () => this.camera.zoomBy(ZOOM_STEP),
      "-": () => this.camera.zoomBy(1 / ZOOM_STEP),
    };
  }

  private toolbar(): HTMLElement {
    const keys = this.shortcuts();
    const zoom = (name: "plus" | "minus", ariaLabel: string, key: string): HTMLElement =>
      Object.assign(button(icon(name), keys[key], "square", `${ariaLabel} (${key})`), { ariaLabel });
    return el(
      "div",
      "tools row",
      el("div", "joined", this.slanted, this.topDown),
      this.slicing,
      button([icon("fit"), "Fit"], keys.f, "", "Keep the whole map in view (F)"),
      el("div", "joined", zoom("minus", "Zoom out", "-"), zoom("plus", "Zoom in", "+")),
    );
  }

  private setTopDown(topDown: boolean): void {
    this.camera.setTopDown(topDown);
    setPressed(this.slanted, !topDown);
    setPressed(this.topDown, topDown);
    this.hint.textContent = `${topDown ? "Drag to move" : "Drag to turn · right-drag to move"} · scroll to zoom`;
  }

  private toggleSlice(): void {
    const open = this.slicing.ariaPressed !== "true";
    setPressed(this.slicing, open);
    this.slice.setOpen(open);
  }

  private setSlice(lowM: number, highM: number): void {
    this.shared.slice.value.fromArray([lowM, highM].map((metres) => MathUtils.clamp(metres, -UNLIMITED, UNLIMITED)));
    this.redraw();
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.element;
    if (clientWidth === 0 || clientHeight === 0) return;
    this.shared.viewportPx.value.set(clientWidth, clientHeight);
    this.shared.pixelRatio.value = Math.min(devicePixelRatio, 2);
    this.renderer?.setDrawingBufferSize(clientWidth, clientHeight, this.shared.pixelRatio.value);
    this.camera.resize(clientWidth, clientHeight);
  }
}
