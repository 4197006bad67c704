import { button, el, fill } from "../dom";
import { clockText, words } from "../format";
import { icon } from "../icons";
import type { SceneData } from "./scene";

/** Playing any mission from its start takes about this long. */
const PLAYING_S = 30;

/** Scrubs and plays through the mission. It starts at the end. */
export class Timeline {
  readonly element: HTMLElement;
  timeS: number;
  private readonly slider = el("input", { type: "range", min: "0", step: "1", ariaLabel: "Mission time" });
  private readonly clock = el("span", "figure clock");
  private readonly play = button("", () => this.toggle());
  private frame?: number;

  constructor(
    private readonly scene: SceneData,
    private readonly onChange: () => void,
  ) {
    this.timeS = Math.ceil(scene.duration_s);
    this.slider.max = String(this.timeS);
    this.slider.oninput = () => this.seek(this.slider.valueAsNumber);
    this.element = el(
      "div",
      "timeline row",
      this.play,
      el("div", "track grow", el("div", "moments", ...this.moments()), this.slider),
      this.clock,
    );
    this.showState();
  }

  toggle(): void {
    if (this.frame !== undefined) return this.seek(this.timeS);
    const endS = Number(this.slider.max);
    if (this.timeS >= endS) this.timeS = 0;
    let lastMs = performance.now();
    const advance = (): void => {
      const nowMs = performance.now();
      this.timeS = Math.min(this.timeS + ((nowMs - lastMs) / 1000) * Math.max(endS / PLAYING_S, 1), endS);
      lastMs = nowMs;
      this.frame = this.timeS < endS ? requestAnimationFrame(advance) : undefined;
      this.showState();
      this.onChange();
    };
    advance();
  }

  private seek(timeS: number): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.timeS = timeS;
    this.showState();
    this.onChange();
  }

  private showState(): void {
    this.slider.valueAsNumber = this.timeS;
    this.slider.ariaValueText = clockText(this.timeS);
    fill(this.clock, clockText(this.timeS), el("span", "dim", ` / ${clockText(Number(this.slider.max))}`));
    fill(this.play, ...(this.frame === undefined ? [icon("play"), "Play"] : [icon("pause"), "Pause"]));
  }

  /** Reports, faults and crashes, to jump to. */
  private moments(): HTMLElement[] {
    const moment = (timeS: number, symbol: SVGElement, look: string, text: string): HTMLElement => {
      const title = `${clockText(timeS)} ${text}`;
      const mark = el("span", { className: look, title, onclick: () => this.seek(Math.ceil(timeS)) }, symbol);
      mark.style.left = `${(100 * timeS) / Math.max(this.timeS, 1)}%`;
      return mark;
    };
    const reports = this.scene.reports.map(({ time_s, scored, class: kind }) =>
      scored
        ? moment(time_s, icon("check"), "good", `${words(kind)} scored`)
        : moment(time_s, icon("cross"), "bad", `${words(kind)} reported wrongly`),
    );
    const troubles = this.scene.flights.flatMap(({ name, events }) =>
      events
        .filter(({ kind }) => kind === "fault" || kind === "crash")
        .map(({ time_s, text }) => moment(time_s, icon("alert"), "warn", `${name}: ${text}`)),
    );
    return [...reports, ...troubles];
  }
}
