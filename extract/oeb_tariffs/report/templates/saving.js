// A review as the text of a corrections file.
const LISTS = ["drop", "figure", "add", "date", "accept"];
const ONLY_WORDS = ["reason", "settles", "carry", "label", "was"];

// JSON's strings are TOML's, but for DEL and half a surrogate pair.
function tomlValue(value) {
  if (Array.isArray(value)) return `[${value.map(tomlValue).join(", ")}]`;
  return JSON.stringify(typeof value === "string" ? wellFormed(value) : value).replaceAll("\x7f", "\\u007f");
}

const wellFormed = (text) => new TextDecoder().decode(new TextEncoder().encode(text));
const tomlLines = (table) => Object.entries(table).map(([name, value]) => `${name} = ${tomlValue(value)}\n`).join("");

function crc32(text) {
  let crc = ~0;
  for (const byte of new TextEncoder().encode(text)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return (~crc >>> 0).toString(16).padStart(8, "0");
}

// As entries_digest in review/sign_off.py.
function entriesDigest(entries) {
  const said = (entry) => Object.keys(entry).filter((name) => !ONLY_WORDS.includes(name)).sort().map((name) => [name, entry[name]]);
  const kinds = ["drop", "figure", "add", "date", "energy_content"];
  return crc32(JSON.stringify(kinds.flatMap((kind) => [entries[kind] ?? []].flat().map((entry) => [kind, said(entry)]))));
}

function joined(first, second) {
  const both = (name) => [...new Set([first[name] ?? [], second[name] ?? []].flat())];
  const entry = { ...first, ...second, reason: both("reason").join(" ") };
  return both("settles").length ? { ...entry, settles: both("settles") } : entry;
}

// A file speaks of a figure or a date once, so several answers about one become one entry.
function gathered(answers) {
  const kinds = Object.fromEntries(LISTS.map((kind) => [kind, new Map()]));
  const entries = { checked: [...new Set(answers.filter(([kind]) => kind === "checked").map(([, id]) => id))] };
  for (const [kind, entry] of answers) {
    if (kind === "energy_content") entries[kind] = entry;
    if (!(kind in kinds)) continue;
    const target = entry.id ?? (entry.of ? `${entry.of} ${entry.field}`.toLowerCase() : entry);
    kinds[kind].set(target, kinds[kind].has(target) ? joined(kinds[kind].get(target), entry) : entry);
  }
  for (const [id, entry] of kinds.drop) {
    const { settles } = kinds.figure.get(id) ?? {};
    if (kinds.figure.delete(id)) kinds.drop.set(id, joined({ settles }, entry));
  }
  for (const kind of LISTS) entries[kind] = [...kinds[kind].values()];
  return entries;
}

function correctionsText(heading, entries, signOff) {
  const parts = [tomlLines(entries.checked.length ? { ...heading, checked: entries.checked } : heading)];
  if (entries.energy_content) parts.push(`[energy_content]\n${tomlLines(entries.energy_content)}`);
  for (const kind of LISTS) parts.push(...entries[kind].map((entry) => `[[${kind}]]\n${tomlLines(entry)}`));
  if (signOff) parts.push(`[sign_off]\n${tomlLines({ ...signOff, entries: entriesDigest(entries) })}`);
  return parts.join("\n");
}

function download(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
  link.download = name;
  link.click();
}
