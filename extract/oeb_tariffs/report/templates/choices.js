// The answers that an item can have: the fields of each, and the entries that it makes of them.
const data = JSON.parse(document.getElementById("form-data").textContent);
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const NUMBER = String.raw`\s*[\-−]?(\d{1,12}(\.\d{1,8})?|\.\d{1,8})\s*`;
const unitSymbol = (unit) => new Map(data.options.unit).get(unit) ?? "";
const sheetOf = (key) => data.sheets.find((sheet) => sheet.key === key);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const field = (label, control, className = "") => element("label", { className }, label, control);
const input = (name, more = {}) => element("input", { name, autocomplete: "off", ...more });
const amount = (name, more = {}) => input(name, { pattern: NUMBER, title: "A number with a decimal point and no commas, such as -1.2315", ...more });
const tick = (name, value, label, checked = false) => element("label", { className: "tick" }, input(name, { type: "checkbox", value, checked }), ` ${label}`);
const ticks = (legend, name, options) => element("fieldset", { className: "wide" }, element("legend", {}, legend), ...options.map(([value, label]) => tick(name, value, label)));

function select(name, options, blank, more = {}) {
  const all = blank ? [["", blank], ...options] : options;
  return element("select", { name, ...more }, ...all.map(([value, label]) => element("option", { value }, label)));
}

// As Python writes a decimal, since the sign-off covers the digits.
const decimal = (text) => text.trim().replace("−", "-").replace(/^(-?)0*(?=\d)/, "$1").replace(/^(-?)\./, "$10.");

function rowsOf(item) {
  const onSheet = Object.keys(data.rows).filter((id) => data.rows[id].sheet === item.sheet && !data.rows[id].isTerm);
  const named = item.rows.filter((id) => id in data.rows);
  return named.length ? named : onSheet;
}

function rowTitle(id, item) {
  const row = data.rows[id];
  const where = row.sheet === item.sheet ? "" : `${sheetOf(row.sheet).label}, `;
  return `${where}${row.title}: ${row.value ?? "no value"} ${unitSymbol(row.unit)}`;
}

function rowPicker(item) {
  const rows = rowsOf(item);
  if (rows.length === 1) return input("row", { type: "hidden", value: rows[0] });
  const options = [...rows.map((id) => [id, rowTitle(id, item)]), ["*", `All ${rows.length} of these`]];
  return field("Row", select("row", options, "Choose a row", { required: true }), "wide");
}

const pickedRows = (item, answers) => (answers.get("row") === "*" ? rowsOf(item) : [answers.get("row")]);

function naming(id) {
  const { label, was } = data.rows[id];
  return { id, ...(label && { label }), ...(was && { was }) };
}

function meaningFields(isNew, startsOpen) {
  const blank = isNew ? "Choose" : "As read";
  const fewer = isNew ? "none for all" : "none for as read";
  return [
    field("It is", select("component", data.options.component, blank, { required: isNew })),
    field("Unit", select("unit", data.options.unit, blank, { required: isNew })),
    field("Sign", select("sign", [["charge", "A charge"], ["credit", "A credit"]], isNew ? "As its value" : blank)),
    field("Billed", select("conditional", [["no", "On every bill"], ["yes", "Only when it arises"]], isNew ? "As usual" : blank)),
    element(
      "details",
      { className: "wide", open: startsOpen },
      element("summary", {}, "Period, season, services and more"),
      element(
        "div",
        { className: "fields" },
        field("First day", input("start", { type: "date", max: "2999-12-31" })),
        field("Last day", input("end", { type: "date", max: "2999-12-31" })),
        ticks(`Months (${fewer})`, "months", MONTHS.map((month, index) => [index + 1, month])),
        ticks(`Services (${fewer})`, "services", data.options.services),
        field("Name on a bill", input("name")),
        field("Charged on", select("basis", data.options.basis, "What its unit says")),
        field("Only in zone", select("rate_zone", data.options.rate_zone, isNew ? "Any" : blank)),
        field("Only for rate (in a rider)", input("rate_class")),
        field("Block from (m³)", amount("block_from")),
        field("Block to (m³)", amount("block_to")),
      ),
    ),
  ];
}

function meaningOf(answers) {
  const said = {};
  for (const name of ["component", "name", "unit", "basis", "sign", "start", "end", "rate_zone", "rate_class"]) {
    if (answers.get(name).trim()) said[name] = wellFormed(answers.get(name).trim());
  }
  for (const name of ["block_from", "block_to"]) if (answers.get(name).trim()) said[name] = decimal(answers.get(name));
  if (answers.get("conditional")) said.conditional = answers.get("conditional") === "yes";
  if (answers.has("months")) said.months = answers.getAll("months").map(Number);
  if (answers.has("services")) said.services = answers.getAll("services");
  if (said.start > said.end) throw new Incomplete("The last day is before the first.");
  if (said.block_to && !(Number(said.block_to) > Number(said.block_from))) throw new Incomplete("A block must start below its end.");
  return said;
}

function requireBillable(row, said) {
  const { component, unit } = { ...row, ...said };
  const becomesCharge = said.component || said.basis || (component === "other" && !said.conditional);
  if (!unitSymbol(unit) && becomesCharge) throw new Incomplete("Give its unit too.");
  const fits = said.basis ? [said.basis] : data.componentBases[component];
  if ((said.component || said.unit || said.basis) && fits && !fits.some((basis) => data.unitBases[unit].includes(basis))) {
    throw new Incomplete(`That kind of charge cannot be priced in ${unitSymbol(unit)}.`);
  }
}

class Incomplete extends Error {}

function some(entries, lack) {
  if (!entries.length) throw new Incomplete(lack);
  return entries;
}

const CHOICES = {
  right: {
    label: "Right as read",
    reason: "Compared with the filing: right as read.",
    entries: (item) => (item.finding ? [["accept", { id: item.finding }]] : item.rows.map((id) => ["checked", id])),
  },
  harmless: {
    label: "Has no bearing on price",
    reason: "Read in the filing: it has no bearing on a price.",
    entries: (item) => [["accept", { id: item.finding, carry: true }]],
  },
  value: {
    label: "Another value",
    reason: "Read from the filing.",
    fields: (item) => rowsOf(item).map((id) => field(rowTitle(id, item), amount(`value ${id}`, { placeholder: "As read" }))),
    entries(item, answers) {
      const given = rowsOf(item).filter((id) => answers.get(`value ${id}`).trim());
      const entries = given.map((id) => ["figure", { ...naming(id), value: decimal(answers.get(`value ${id}`)) }]);
      return some(entries, "Give the right value.");
    },
  },
  means: {
    label: "This row means…",
    reason: "As the filing describes it.",
    fields(item) {
      const value = field("Value", amount("value", { placeholder: "As read" }));
      return [rowPicker(item), ...meaningFields(false, Boolean(item.key) && !item.isLabel).toSpliced(4, 0, value)];
    },
    entries(item, answers) {
      const said = meaningOf(answers);
      some(Object.keys(said), "Say what differs from how it was read.");
      if (answers.get("value").trim()) said.value = decimal(answers.get("value"));
      return pickedRows(item, answers).map((id) => {
        requireBillable(data.rows[id], said);
        const { basis, ...decided } = data.rows[id].meaning ?? {};
        const keepsBasis = basis && !said.component && !said.unit;
        return ["figure", { ...naming(id), ...decided, ...(keepsBasis && { basis }), ...said }];
      });
    },
  },
  drop: {
    label: "Not a charge",
    reason: "It is not a charge of this schedule.",
    fields: (item) => [rowPicker(item)],
    entries: (item, answers) => pickedRows(item, answers).map((id) => ["drop", naming(id)]),
  },
  add: {
    label: "A charge was missed",
    reason: "Missed in the reading; taken from the filing.",
    fields(item) {
      const absent = item.absent ?? [];
      if (absent.length) return absent.map(({ title }, index) => field(title, amount(`absent ${index}`)));
      const sheet = select("sheet", data.sheets.map(({ key, label }) => [key, label]), "Choose", { required: true });
      sheet.value = item.sheet ?? "";
      const [component, unit, ...more] = meaningFields(true, false);
      const name = more.at(-1).querySelector("[name=name]").parentElement;
      return [field("Schedule or rider", sheet), component, name, field("Value", amount("value", { required: true })), unit, ...more];
    },
    entries(item, answers) {
      if (item.absent?.length) {
        const given = item.absent.map(({ entry }, index) => ["add", { ...entry, value: decimal(answers.get(`absent ${index}`)) }]);
        return some(given.filter(([, entry]) => entry.value), "Give the value that the filing prints.");
      }
      const said = meaningOf(answers);
      if (said.component === "other" && !said.name) throw new Incomplete("Give it a name.");
      requireBillable({}, said);
      return [["add", { sheet: answers.get("sheet"), ...said, value: decimal(answers.get("value")) }]];
    },
  },
  dates: {
    label: "Another date",
    reason: "Read from the filing.",
    fields(item) {
      const riders = data.sheets.filter((sheet) => sheet.rider && (!item.sheet || sheet.key === item.sheet));
      const ofFiling = item.sheet ? [] : ["effective", "implemented", "superseded"].map((name) => [`The filing is ${name}`, "filing", name]);
      const ofRiders = riders.flatMap(({ key, label }) => [[`${label} starts`, key, "start"], [`${label} ends`, key, "end"]]);
      return [...ofFiling, ...ofRiders].map(([label, ...name]) => field(label, input(JSON.stringify(name), { type: "date", max: "2999-12-31" })));
    },
    entries(item, answers) {
      const given = [...answers].filter(([name, value]) => name.startsWith("[") && value);
      return some(given.map(([name, value]) => ["date", { of: JSON.parse(name)[0], field: JSON.parse(name)[1], value }]), "Give a date.");
    },
  },
};
