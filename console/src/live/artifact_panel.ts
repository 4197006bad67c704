import { button, el, fill, KeyedList, plainList, type Child } from "../dom";
import { clockText, words } from "../format";
import { icon } from "../icons";
import type { Hypothesis, Report, State } from "./api";
import { ArtifactCard } from "./artifact_card";
import type { PhotoDialog } from "./photo_dialog";
import type { Session } from "./session";
import { isOpen, isRejected } from "./verdict_row";
import { badge, RESULT_STANDINGS } from "./wording";

/** The briefing of a large mine takes a while. */
const PATIENCE_MS = 120_000;

function reportRow(report: Report): Child[] {
  return [
    el("span", "dim figure", clockText(report.time_s)),
    el("span", "clipped", words(report.class), el("span", "dim", ` A${report.hypothesis} · by ${report.by}`)),
    badge(RESULT_STANDINGS[report.result]),
  ];
}

/** The queue of artifacts and, before a referee, the reports made of them. */
export class ArtifactPanel {
  readonly element: HTMLElement;
  private readonly summary = el("span", "dim grow clipped");
  private readonly cards: KeyedList<[Hypothesis, State]>;
  private readonly noArtifacts = el(
    "p",
    "empty dim",
    "Nothing found yet. What the UAVs see appears here with its picture, once their radio reaches the base.",
  );
  private readonly reportsLeft = el("span", "dim");
  private readonly reports = plainList(el("ul", { className: "log", ariaLabel: "Reports" }), reportRow);
  private readonly noReports = el("p", "empty dim", "Your reports and the arbiter's show here with their results.");
  private readonly reportsSection: HTMLElement;
  private order: number[] = [];
  private selected?: number;

  constructor(
    private readonly session: Session,
    photos: PhotoDialog,
    showOnMap: (id: number) => void,
  ) {
    this.cards = new KeyedList<[Hypothesis, State]>(
      el("ul", "cards"),
      ([hypothesis]) => hypothesis.id,
      ([hypothesis]) => new ArtifactCard(hypothesis, session, photos, showOnMap),
    );
    const save = button(
      [icon("download"), "CSV"],
      () => void this.save("artifacts.csv"),
      "quiet",
      "Save all artifacts but the rejected, for a rescue team",
    );
    const brief = button(
      [icon("download"), "Briefing"],
      () => void this.save("briefing.html"),
      "quiet",
      "Save a page to print: plans, routes on foot, finds and hazards, as of now",
    );
    this.reportsSection = el(
      "section",
      "minor",
      el("header", {}, el("h2", {}, "Reports"), this.reportsLeft),
      this.noReports,
      this.reports.element,
    );
    this.element = el(
      "aside",
      "panel finds",
      el(
        "section",
        "main",
        el("header", {}, el("h2", {}, "Finds"), this.summary, brief, save),
        this.noArtifacts,
        this.cards.element,
      ),
    );
  }

  show(state: State): void {
    const open = state.hypotheses.filter((hypothesis) => isOpen(hypothesis, state)).length;
    fill(this.summary, state.hypotheses.length > 0 ? `${open} to judge` : "");
    this.noArtifacts.hidden = state.hypotheses.length > 0;
    this.cards.show(this.queued(state).map((hypothesis) => [hypothesis, state]));
    if (this.selected !== this.session.selectedHypothesis) {
      this.selected = this.session.selectedHypothesis;
      this.cards.elementOf(this.selected ?? "")?.scrollIntoView({ block: "nearest" });
    }

    if (state.referee && !this.reportsSection.isConnected) this.element.append(this.reportsSection);
    fill(this.reportsLeft, `${state.reports_left} of ${state.report_limit} left`);
    this.noReports.hidden = state.reports.length > 0;
    this.reports.show([...state.reports].reverse());
  }

  /** Survivors, then open ones. Under the pointer or a cursor the order holds, so that nothing slips away. */
  private queued(state: State): Hypothesis[] {
    const held = this.cards.element.matches(":hover, :has(.note:focus)");
    const rank = (hypothesis: Hypothesis): number => {
      if (!held && hypothesis.class === "survivor" && !isRejected(hypothesis)) return 0;
      if (!held) return isOpen(hypothesis, state) ? 1 : 2;
      return this.order.includes(hypothesis.id) ? this.order.indexOf(hypothesis.id) : this.order.length;
    };
    const queue = [...state.hypotheses].sort((a, b) => rank(a) - rank(b) || a.id - b.id);
    this.order = queue.map(({ id }) => id);
    return queue;
  }

  private async save(name: string): Promise<void> {
    try {
      const href = URL.createObjectURL(await this.session.link.blob(`/api/${name}`, PATIENCE_MS));
      el("a", { href, download: name }).click();
      URL.revokeObjectURL(href);
    } catch {
      this.session.change({ trouble: `The base did not send ${name}. Try again once it answers.` });
    }
  }
}
