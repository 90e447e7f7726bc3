// Which day and which technician the timeline, the map and the itinerary show.

const MOST_PEOPLE_OFFERED = 200;

class Focus {
  /** `changed` is called when the user changes it. A `date` or a `person` of null means all. */
  constructor(changed) {
    this.changed = changed;
    byId("person").onchange = ({ target }) => this.set(this.date, target.value ? Number(target.value) : null);
  }

  open({ dates, team, workday, plans }) {
    const people = new Map(team.map(({ person, name }) => [person, name]));
    const tab = (text, date) => {
      const button = html("button", { type: "button" }, text);
      button.onclick = () => this.set(date, this.person);
      return button;
    };
    setChildren(
      byId("dates"),
      tab("All days", null),
      dates.map(({ short }, date) => tab(short, date)),
    );
    const offered = workday && people.size > 1 && people.size <= MOST_PEOPLE_OFFERED ? [...people] : [];
    setChildren(
      byId("person"),
      html("option", { value: "" }, "All technicians"),
      offered.map(([value, name]) => html("option", { value }, name)),
    );
    byId("dates").hidden = dates.length < 2 || !plans.length;
    byId("person").hidden = !offered.length || !plans.length;
    this.hasChoice = dates.length > 1 || offered.length > 0;
    this.show(null, null);
  }

  show(date, person) {
    Object.assign(this, { date, person });
    [...byId("dates").children].forEach((tab, index) =>
      tab.setAttribute("aria-pressed", index - 1 === (date ?? -1)),
    );
    byId("person").value = person ?? "";
  }

  set(date, person) {
    this.show(date, person);
    this.changed();
  }

  /** Show just one row of the timeline, or go back to what was shown before it. */
  toggle({ date, person }) {
    if (this.date === date && this.person === person) return this.set(this.before ?? null, null);
    this.before = this.date;
    this.set(date, person);
  }

  holds({ date, person }) {
    return (this.date ?? date) === date && (this.person ?? person) === person;
  }
}
