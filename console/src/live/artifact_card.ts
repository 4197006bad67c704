import { button, el, fill, type View } from "../dom";
import { clockText, positionText, words } from "../format";
import { CLASSES, type Hypothesis, type State } from "./api";
import type { PhotoDialog } from "./photo_dialog";
import { Picture } from "./picture";
import type { Session } from "./session";
import { isOpen, isRejected, VerdictRow } from "./verdict_row";
import { badge, standingOf } from "./wording";

/** Uncertainty is shown at this many standard deviations. */
export const SIGMAS = 2;
/** So that a command with any letters fits a request. */
const LONGEST_NOTE = 500;

function uncertaintyM({ covariance }: Hypothesis): number {
  return SIGMAS * Math.sqrt(Math.max(...covariance.map((row, i) => row[i])));
}

export class ArtifactCard implements View<[Hypothesis, State]> {
  readonly element: HTMLElement;
  private readonly picture: Picture;
  private readonly better = el("span", { className: "better", hidden: true }, "Better picture");
  private readonly kind = el(
    "select",
    { ariaLabel: "Class", title: "Correct the class" },
    ...CLASSES.map((value) => el("option", { value }, words(value))),
  );
  private readonly standing = el("span");
  private readonly facts = el("div", "facts dim");
  private readonly note = el("input", {
    type: "text",
    className: "note",
    ariaLabel: "Note",
    placeholder: "Add a note for the rescuers",
    maxLength: LONGEST_NOTE,
  });
  private readonly verdicts: VerdictRow;
  private shownClass = "";
  private shownNote = "";
  /** The addresses of its small picture and its sharp ones. */
  private shownPictures = "";

  constructor(
    { id }: Hypothesis,
    private readonly session: Session,
    photos: PhotoDialog,
    showOnMap: (id: number) => void,
  ) {
    this.verdicts = new VerdictRow(id, session);
    this.kind.onchange = async () => {
      const taken = await session.send({ command: "correct_class", hypothesis: id, class: this.kind.value });
      if (!taken) this.kind.value = this.shownClass;
    };
    this.note.onchange = () => void session.send({ command: "note", hypothesis: id, text: this.note.value });
    this.picture = new Picture(session.link);
    const enlarge = (): void => {
      this.better.hidden = true;
      photos.openArtifact(id, this.shownClass);
    };
    const frame = button([this.picture.element, this.better], enlarge, "frame", "Enlarge the picture");
    const tag = button(`A${id}`, () => showOnMap(id), "tag", "Show it on the map");
    const onclick = (): void => session.change({ selectedHypothesis: id });
    this.element = el(
      "li",
      { className: "card find", ariaLabel: `Artifact A${id}`, onclick },
      Object.assign(frame, { ariaLabel: frame.title }),
      el("div", "row head", tag, this.kind, this.standing),
      this.facts,
      this.note,
      this.verdicts.element,
    );
  }

  show([hypothesis, state]: [Hypothesis, State]): void {
    const open = isOpen(hypothesis, state);
    const rejected = isRejected(hypothesis);
    this.element.classList.toggle("selected", this.session.selectedHypothesis === hypothesis.id);
    this.element.classList.toggle("settled", !open);
    this.element.classList.toggle("survivor", hypothesis.class === "survivor" && !rejected);
    this.showPicture(hypothesis, state);

    // Setting a value would disturb a menu that is open, or a note that is being typed.
    if (this.shownClass !== hypothesis.class) this.kind.value = this.shownClass = hypothesis.class;
    const typing = document.activeElement === this.note && this.note.value !== hypothesis.note;
    if (this.shownNote !== hypothesis.note && !typing) this.note.value = this.shownNote = hypothesis.note;
    this.kind.disabled = !this.session.canCommand() || !(open || rejected);
    const standing = standingOf(hypothesis, state);
    fill(this.standing, standing ? badge(standing) : "");
    this.showFacts(hypothesis);
    this.verdicts.show(hypothesis, state);
  }

  private showPicture({ id, picture }: Hypothesis, { photos }: State): void {
    void this.picture.show(picture);
    const sharp = photos.filter((photo) => photo.hypothesis === id).map((photo) => photo.picture ?? "");
    const pictures = [picture ?? "", ...sharp].join("");
    const watching = document.querySelector("dialog.photo[open]");
    if (this.shownPictures !== "" && this.shownPictures !== pictures && !watching) this.better.hidden = false;
    this.shownPictures = pictures;
  }

  private showFacts(hypothesis: Hypothesis): void {
    fill(
      this.facts,
      el(
        "p",
        {},
        el("b", "figure", `${Math.round(100 * hypothesis.confidence)}%`),
        ` confidence · ${hypothesis.detections} sightings`,
        hypothesis.class_corrected ? " · class corrected" : "",
      ),
      el(
        "p",
        "clipped",
        "Seen by ",
        el("b", {}, hypothesis.seen_by.join(", ")),
        ` at ${clockText(hypothesis.last_seen_s)}`,
      ),
      el("p", "figure clipped", `${positionText(hypothesis.position)} ± ${uncertaintyM(hypothesis).toFixed(1)} m`),
    );
  }
}
