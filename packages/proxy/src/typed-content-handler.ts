import { IS_DTD_TYPE } from "@xmlpipe/receiver";
import { ContentHandlerProxy } from "./content-handler-proxy";

/** The name of a type annotation. */
export interface TypeInfo {
  /** The type's local name, such as `ID`. */
  readonly typeName: string;
  /** The type's namespace URI. */
  readonly typeNamespace: string;
  /** The type code as it came, with `IS_DTD_TYPE` if a DTD declared it. */
  readonly typeCode: number;
}

/** Answers a handler's questions about types. Null means untyped. */
export interface TypeInfoProvider {
  /** The type of the current element, during `startElement` and `endElement`. */
  getElementTypeInfo(): TypeInfo | null;
  /** The type of an attribute, during `startElement`. */
  getAttributeTypeInfo(index: number): TypeInfo | null;
  /** Whether an attribute is an ID, during `startElement`. */
  isIdAttribute(index: number): boolean;
  /** False if an attribute's value is a default, during `startElement`. */
  isSpecified(index: number): boolean;
}

/** A ContentHandlerProxy whose handler can ask for type annotations, through `getTypeInfoProvider()`. */
export class TypedContentHandler extends ContentHandlerProxy {
  private readonly types: number[] = [];

  /** A live view for the handler to keep. */
  getTypeInfoProvider(): TypeInfoProvider {
    return {
      getElementTypeInfo: () => this.describe(this.types.at(-1) ?? -1),
      getAttributeTypeInfo: (index) => {
        if (this.pendingAttributes.getQName(index) === null) {
          throw new RangeError(`there is no attribute at index ${index}`);
        }
        return this.describe(this.pendingAttributes.getTypeAnnotation(index));
      },
      isIdAttribute: (index) => this.pendingAttributes.isId(index),
      isSpecified: (index) => this.pendingAttributes.isSpecified(index),
    };
  }

  override open(): void {
    this.types.length = 0;
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    super.startElement(nameCode, typeCode, locationId, properties);
    this.types.push(typeCode);
  }

  override endElement(): void {
    super.endElement();
    this.types.pop();
  }

  override usesTypeAnnotations(): boolean {
    return true;
  }

  private describe(typeCode: number): TypeInfo | null {
    if (typeCode === -1) return null;
    const { localName, uri } = this.names.getName(typeCode & ~IS_DTD_TYPE);
    return { typeName: localName, typeNamespace: uri, typeCode };
  }
}
