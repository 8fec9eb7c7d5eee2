import { AttributeCollection } from "@xmlpipe/attributes";
import { nameCodeFor, GatheredTag, type Scope, setAttribute } from "@xmlpipe/buffers";
import { checkValue, STRING } from "@xmlpipe/core";
import type { QName, Receiver } from "@xmlpipe/receiver";

/** A whole start tag, to read and change. It is reused: valid only during the call that receives it. */
export interface StartTag {
  /** The element's name code. */
  nameCode: number;
  /** The element's type code. */
  typeCode: number;
  /** Where the tag starts. */
  readonly locationId: number;
  /** The element's name. */
  readonly name: QName;
  /** The attributes. */
  readonly attributes: AttributeCollection;
  /** The declarations, from prefix to URI. Those that the names need are added afterwards. */
  readonly namespaces: Map<string, string>;
  /** Renames the element: `name` keeps its namespace, `p:name` takes a prefix in scope, and `{uri}name` spells one out. */
  rename(name: string): void;
  /** Renames an attribute, in the same way. */
  renameAttribute(index: number, name: string): void;
  /** Sets an attribute. Here a plain `name` is in no namespace. */
  setAttribute(name: string, value: string | number | boolean): void;
  /** Removes the attribute with this qualified name, if there is one. */
  removeAttribute(qName: string): void;
}

/** The tag that a user's function gets. */
export class EditableTag extends GatheredTag<AttributeCollection> implements StartTag {
  constructor(stage: Receiver, scope: Scope) {
    const pipe = stage.getPipelineConfiguration();
    super(stage, pipe.getNamePool(), scope, new AttributeCollection(pipe.getNamePool()));
    this.attributes.setLocationProvider(pipe.getLocationProvider());
  }

  rename(name: string): void {
    this.nameCode = nameCodeFor(this, name, this.name);
  }

  renameAttribute(index: number, name: string): void {
    this.attributes.renameAttribute(index, nameCodeFor(this, name, this.attributes.getNodeName(index)));
  }

  setAttribute(name: string, value: string | number | boolean): void {
    setAttribute(this, name, value);
  }

  removeAttribute(qName: string): void {
    checkValue(qName, STRING, "a name");
    const index = this.attributes.getIndex(qName);
    if (index >= 0) this.attributes.removeAttribute(index);
  }
}
