import { addIfNew, attributeLength, detach, shorten, sizeOf } from "@xmlpipe/core";
import {
  declaredTypeBits,
  DECLARES_XML,
  NORMALIZED,
  noteSkippedReferences,
  ReceiverOptions,
  SKIPPED_REFERENCES,
} from "@xmlpipe/receiver";
import { collapseSpaces, leaveOutSkipped, splitAtSkipped } from "../entities/attribute-value";
import type { AttributeDefinitions } from "../run/model";
import type { Run } from "../run/run";
import type { Name, NameTable } from "./names";
import type { Namespaces } from "./namespaces";

const { DEFAULTED_ATTRIBUTE } = ReceiverOptions;

/** Why a repeated attribute is refused, and how it is repaired. */
const givenTwice = (qName: string): string => `the attribute ${shorten(qName)} is given twice`;
export const FIRST_COUNTS = "the first counts";

class TagAttribute {
  typeCode = -1;
  properties = 0;

  constructor(
    public name: Name,
    public value: string,
    public location: number,
  ) {}
}

/** The attributes of the start tag being read: checked, completed from the DTD, and sent. */
export class TagAttributes {
  count = 0;
  /**
   * Whether `resolve` can be skipped, as it can for most tags: there are no declarations, and all name codes are
   * current.
   */
  isResolved = true;
  private readonly items: TagAttribute[] = [];
  private tagNumber = 0;
  /** The length of the values so far, which entities can make far longer than the tag. */
  private expanded = 0;

  constructor(
    private readonly run: Run,
    private readonly names: NameTable,
    private readonly namespaces: Namespaces,
  ) {}

  /** Starts a tag, or starts it again if the input cut it short. Returns its number, for `Name.seenIn`. */
  reset(): number {
    this.count = this.expanded = 0;
    this.isResolved = true;
    return ++this.tagNumber;
  }

  /** Adds an attribute whose references have been replaced. */
  add(name: Name, value: string, location: number): TagAttribute {
    const { count, items, run } = this;
    if (name.seenIn === this.tagNumber) {
      run.failUnlessRecovering("duplicate-attribute", givenTwice(name.qName), location);
    }
    name.seenIn = this.tagNumber;
    // A namespace declaration never gets a name code, so it fails this test too.
    if (name.attributeEpoch !== this.namespaces.scope.epoch || name.aliased) this.isResolved = false;
    this.count++;
    this.expanded += sizeOf(value);
    if (this.expanded > run.limits.maxTokenLength) run.failTokenTooLong(location);
    if (count === items.length) return this.grow(name, value, location);
    const item = items[count];
    item.name = name;
    item.value = value;
    item.location = location;
    item.typeCode = -1;
    item.properties = 0;
    return item;
  }

  private grow(name: Name, value: string, location: number): TagAttribute {
    const { items, run } = this;
    if (items.length >= run.limits.maxAttributes) {
      run.failLimit("maxAttributes", "an element has too many attributes", location);
    }
    const item = new TagAttribute(name, value, location);
    items.push(item);
    return item;
  }

  /**
   * Removes the placeholders of skipped references from the values, and records the references so that a copy can write
   * them.
   */
  removeSkippedReferences({ definitions }: Name): void {
    const { run } = this;
    for (const item of this.items.slice(0, this.count)) {
      const { name, location } = item;
      const parts = splitAtSkipped(run, item.value);
      if (parts === null) continue;
      item.value = leaveOutSkipped(
        run,
        name.qName,
        parts,
        definitions?.byName.get(name.qName)?.tokenized === true,
        location,
      );
      item.properties |= noteSkippedReferences(run.pipe, item.value, location, parts.map(detach));
    }
  }

  /** Applies the tag's declarations, and resolves the names. Returns properties for the element. */
  resolve(): number {
    let marks = 0;
    const { items, namespaces } = this;
    for (let i = 0; i < this.count; i++) {
      const { name, value, typeCode, properties, location } = items[i];
      if (name.declares === null) continue;
      namespaces.declareBy(
        name,
        value,
        (properties & (DEFAULTED_ATTRIBUTE | NORMALIZED | SKIPPED_REFERENCES)) | declaredTypeBits(typeCode),
        location,
      );
      if (name.declares === "xml") marks = DECLARES_XML;
    }
    let aliased = false;
    for (let i = 0; i < this.count; i++) {
      const { name } = items[i];
      if (name.declares !== null) continue;
      if (name.attributeEpoch !== namespaces.scope.epoch) {
        namespaces.resolveAttribute(name, items[i].location);
      }
      aliased ||= name.aliased;
    }
    if (aliased && this.count > 1) this.checkExpandedNames();
    return marks;
  }

  /** Sends an event for each attribute but the declarations. */
  send(): void {
    const { items, count } = this;
    const { receiver } = this.run;
    for (let i = 0; i < count; i++) {
      const item = items[i];
      const { name } = item;
      if (name.declares === null) {
        receiver.attribute(name.attributeCode, item.typeCode, item.value, item.location, item.properties);
      }
    }
  }

  /** Applies the DTD's types and defaults. */
  applyDtd(definitions: AttributeDefinitions, location: number): void {
    for (let i = 0; i < this.count; i++) {
      const item = this.items[i];
      const { name } = item;
      if (name.definedBy !== definitions) {
        name.definedBy = definitions;
        name.definition = definitions.byName.get(name.qName);
      }
      const { definition } = name;
      if (definition === undefined) continue;
      item.typeCode = definition.typeCode;
      item.properties = definition.properties;
      if (!definition.tokenized) continue;
      const { length } = item.value;
      item.value = collapseSpaces(item.value);
      if (item.value.length < length && this.run.standalone) item.properties |= NORMALIZED;
    }
    if (definitions.defaults.length > 0) this.addDefaults(definitions, location);
  }

  private addDefaults({ defaults }: AttributeDefinitions, location: number): void {
    for (const { name: qName, value, typeCode, properties } of defaults) {
      const name = this.names.get(qName, location, true);
      if (name.seenIn === this.tagNumber) continue;
      this.run.countExpansion(attributeLength(qName, value), location);
      const item = this.add(name, value, location);
      item.typeCode = typeCode;
      item.properties = properties | DEFAULTED_ATTRIBUTE;
    }
  }

  private checkExpandedNames(): void {
    const { items } = this;
    const seen = new Set<number>();
    for (let i = 0; i < this.count; i++) {
      const { name, location } = items[i];
      if (name.declares !== null) continue;
      const fingerprint = this.run.pool.getFingerprint(name.attributeCode);
      if (!addIfNew(seen, fingerprint)) {
        const reason = `${givenTwice(name.qName)}, under two prefixes for one namespace`;
        this.run.warnOfRepair(
          { code: "duplicate-attribute", reason, where: location, remedies: [] },
          FIRST_COUNTS,
        );
        this.run.tap?.repairTag();
        items.splice(i--, 1);
        this.count--;
      }
    }
  }
}
