import { button, el, fill, KeyedList, plainList, type Child } from "../dom";
import { clockText, words } from "../format";
import { icon } from "../icons";
import type { Hypothesis, Report, State } from "./api";
import { ArtifactCard, isOpen } from "./artifact_card";
import type { Session } from "./session";
import { badge, RESULT_STANDINGS } from "./wording";

function reportRow(report: Report): Child[] {
  return [
    el("span", "dim figure", clockText(report.time_s)),
    el("span", "clipped", words(report.class), el("span", "dim", ` A${report.hypothesis} · by ${report.by}`)),
    badge(RESULT_STANDINGS[report.result]),
  ];
}

/** The queue of artifacts, and the reports made of them. */
export class ArtifactPanel {
  readonly element: HTMLElement;
  private readonly summary = el("span", "dim grow");
  private readonly cards: KeyedList<[Hypothesis, State]>;
  private readonly noArtifacts = el(
    "p",
    "empty dim",
    "Nothing found yet. What the UAVs see appears here with its picture, once their radio reaches the base.",
  );
  private readonly reportsLeft = el("span", "dim");
  private readonly reports = plainList(el("ul", { className: "log", ariaLabel: "Reports" }), reportRow);
  private readonly noReports = el("p", "empty dim", "Your reports and the arbiter's show here with their results.");
  private order: number[] = [];
  private selected?: number;

  constructor(
    private readonly session: Session,
    showOnMap: (id: number) => void,
  ) {
    this.cards = new KeyedList<[Hypothesis, State]>(
      el("ul", "cards"),
      ([hypothesis]) => hypothesis.id,
      ([hypothesis]) => new ArtifactCard(hypothesis, session, showOnMap),
    );
    const save = button(
      [icon("download"), "CSV"],
      () => void this.saveCsv(),
      "quiet",
      "Save all artifacts but the rejected, for a rescue team",
    );
    this.element = el(
      "aside",
      "panel finds",
      el(
        "section",
        "main",
        el("header", {}, el("h2", {}, "Artifacts"), this.summary, save),
        this.noArtifacts,
        this.cards.element,
      ),
      el(
        "section",
        "minor",
        el("header", {}, el("h2", {}, "Reports"), this.reportsLeft),
        this.noReports,
        this.reports.element,
      ),
    );
  }

  show(state: State): void {
    const open = state.hypotheses.filter(isOpen).length;
    fill(this.summary, state.hypotheses.length > 0 ? `${open} of ${state.hypotheses.length} to judge` : "");
    this.noArtifacts.hidden = state.hypotheses.length > 0;
    this.cards.show(this.queued(state.hypotheses).map((hypothesis) => [hypothesis, state]));
    if (this.selected !== this.session.selectedHypothesis) {
      this.selected = this.session.selectedHypothesis;
      this.cards.elementOf(this.selected ?? "")?.scrollIntoView({ block: "nearest" });
    }

    fill(this.reportsLeft, `${state.reports_left} of ${state.report_limit} left`);
    this.noReports.hidden = state.reports.length > 0;
    this.reports.show([...state.reports].reverse());
  }

  /** Survivors, then the other open ones. Under the pointer the order holds, so that a click hits what was aimed at. */
  private queued(hypotheses: Hypothesis[]): Hypothesis[] {
    const held = this.cards.element.matches(":hover");
    const rank = (hypothesis: Hypothesis): number => {
      if (!held) return isOpen(hypothesis) ? Number(hypothesis.class !== "survivor") : 2;
      return this.order.includes(hypothesis.id) ? this.order.indexOf(hypothesis.id) : this.order.length;
    };
    const queue = [...hypotheses].sort((a, b) => rank(a) - rank(b) || a.id - b.id);
    this.order = queue.map(({ id }) => id);
    return queue;
  }

  private async saveCsv(): Promise<void> {
    try {
      const href = URL.createObjectURL(await this.session.link.blob("/api/artifacts.csv"));
      el("a", { href, download: "artifacts.csv" }).click();
      URL.revokeObjectURL(href);
    } catch {
      this.session.change({ trouble: "The base did not send the list of artifacts. Try again once it answers." });
    }
  }
}
