import {
  BaseReceiver,
  checkEvents,
  Configuration,
  ProxyReceiver,
  ReceiverOptions,
  transformString,
} from "xmlpipe";
import { errorOf } from "../../../test/support";

const configuration = new Configuration();
const pool = configuration.getNamePool();
const start = (...name) => [
  "startElement",
  pool.allocate(...(name.length > 0 ? name : ["", "", "a"])),
  -1,
  0,
  0,
];
const attribute = (...name) => ["attribute", pool.allocate(...name), -1, "", 0, 0];
const namespace = (prefix, uri) => ["namespace", pool.allocateNamespaceCode(prefix, uri), 0];

test.each([
  [/came after close/, ["close"], ["comment", "", 0, 0]],
  [/before the start tag's startContent/, start(), ["characters", "x", 0, 0]],
  [/after the start tag's attributes/, start(), attribute("", "", "k"), namespace("p", "u")],
  [/outside a start tag/, attribute("", "", "k")],
  [/has k already/, start(), attribute("", "", "k"), attribute("", "", "k")],
  [/has xmlns:p already/, start(), namespace("p", "u"), namespace("p", "v")],
  [/no declaration puts p:a/, start("p", "u", "a"), ["startContent"]],
  [/no declaration puts k/, start(), namespace("", "u"), attribute("", "u", "k")],
  [/may only be bound/, start(), namespace("xml", "u")],
  [/not a name/, start("", "", "1")],
  [/not from this pipeline's pool/, ["startElement", 1e6, -1, 0, 0]],
  [/half a surrogate/, ["characters", "\ud83c", 0, 0]],
  [/marked WHITESPACE/, ["characters", "x", 0, ReceiverOptions.WHITESPACE]],
  [/marked NO_SPECIAL/, ["characters", "<", 0, ReceiverOptions.NO_SPECIAL_CHARACTERS]],
  [/marked CHECKED/, ["comment", "x-", 0, ReceiverOptions.CHECKED]],
  [/no element is open/, ["endElement"]],
  [/still open/, start(), ["startContent"], ["close"]],
  [/endDocument must come first/, ["startDocument", 0], ["close"]],
  [/before the root/, start(), ["startContent"], ["documentType", {}, 0]],
])("it names the first event that breaks the contract: %s", (breach, ...calls) => {
  const checker = checkEvents()(new BaseReceiver());
  checker.setPipelineConfiguration(configuration.makePipelineConfiguration());
  const error = errorOf(() => [["open"], ...calls].forEach(([method, ...args]) => checker[method](...args)));
  expect(error.message).toContain(`event ${calls.length + 1}, ${calls.at(-1)[0]},`);
  expect(error.message).toMatch(breach);
});

test.each([
  ["startEntity", /endEntity.*no entity is open/],
  ["endEntity", /endElement.*an entity that started here is still open/],
  ["endElement", /endEntity.*an element that started in the entity is still open/],
  ["startContent", /startEntity.*before the start tag's startContent/],
])("entity bounds are out of place behind a filter that drops %s", (method, message) => {
  const dropping = (next) => Object.assign(new ProxyReceiver(next), { [method]() {} });
  expect(() =>
    transformString('<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;</a>', [dropping, checkEvents()]),
  ).toThrow(message);
});
