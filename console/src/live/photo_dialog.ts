import { button, el, fill, type Child } from "../dom";
import { clockText, words } from "../format";
import type { Command, Photo, State } from "./api";
import { Picture } from "./picture";
import type { Session } from "./session";
import { badge } from "./wording";

/** As many as the X500 has. A UAV refuses one that it lacks. */
const CAMERAS = [0, 1, 2, 3];

interface Subject {
  /** Which photos are of it. */
  shows: (photo: Photo) => boolean;
  /** To show until one has arrived. */
  small: (state: State) => string | null;
}

function standingOf({ state, uav, reason, time_s, camera }: Photo): Child {
  if (state === "refused") return badge({ text: `${uav} sent none: ${reason}`, icon: "cross", tone: "bad" });
  if (state === "pending") {
    return badge({
      text: `Asked ${uav} at ${clockText(time_s)}; it comes as the radio allows`,
      icon: "clock",
      tone: "warn",
    });
  }
  const text = camera === null ? `Sharp picture from ${uav}` : `Camera ${camera + 1} at ${clockText(time_s)}`;
  return badge({ text, icon: "check", tone: "dim" });
}

/** An artifact's picture or a camera's view, large, with the buttons that ask a UAV for one. */
export class PhotoDialog {
  readonly element = el("dialog", "photo");
  private readonly standing = el("p", { className: "grow" });
  private readonly requests = el("fieldset", "row");
  private open?: { subject: Subject; picture: Picture };

  constructor(private readonly session: Session) {
    this.element.onclose = () => (this.open = undefined);
  }

  openArtifact(id: number, kind: string): void {
    this.begin(
      `A${id}: ${words(kind)}`,
      [["Ask for a sharp picture", { command: "request_picture", hypothesis: id }]],
      {
        shows: ({ hypothesis }) => hypothesis === id,
        small: ({ hypotheses }) => hypotheses.find((other) => other.id === id)?.picture ?? null,
      },
    );
  }

  openCameras(uav: string): void {
    const requests = CAMERAS.map((camera): [string, Command] => [
      `Camera ${camera + 1}`,
      { command: "request_view", uav, camera },
    ]);
    this.begin(`What ${uav} sees now`, requests, {
      shows: (photo) => photo.uav === uav && photo.camera !== null,
      small: () => null,
    });
    void this.session.send(requests[0][1]);
  }

  show(): void {
    const { state } = this.session;
    if (!this.open || !state) return;
    const { subject, picture } = this.open;
    const photos = state.photos.filter(subject.shows);
    const [arrived, last] = [photos.findLast((photo) => photo.picture), photos.at(-1)];
    void picture.show(arrived?.picture ?? subject.small(state));
    fill(this.standing, ...[...new Set([arrived, last])].flatMap((photo) => (photo ? [standingOf(photo)] : [])));
    this.requests.disabled = !this.session.canCommand();
  }

  private begin(title: string, requests: [string, Command][], subject: Subject): void {
    const picture = new Picture(this.session.link);
    this.open = { subject, picture };
    this.requests.replaceChildren(
      ...requests.map(([text, command]) => button(text, () => void this.session.send(command))),
    );
    const close = button("Close", () => this.element.close());
    this.element.ariaLabel = title;
    this.element.replaceChildren(
      el("h2", {}, title),
      picture.element,
      this.standing,
      el("div", "row buttons", this.requests, close),
    );
    this.element.showModal();
    close.focus();
    this.show();
  }
}
