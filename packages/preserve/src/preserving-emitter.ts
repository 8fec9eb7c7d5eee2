import {
  BaseReceiver,
  type DocumentType,
  type PipelineConfiguration,
  ReceiverOptions,
} from "@xmlpipe/receiver";
import { INTERNAL } from "@xmlpipe/receiver/internal";
import type { OutputOptions } from "@xmlpipe/serializer";
import type { Output } from "@xmlpipe/serializer/internal";
import { Copier } from "./copier";
import { Finder } from "./finder";
import { Follower } from "./follower";
import { writeProlog } from "./prolog";
import { Rewriter, type TagPart } from "./rewriter";
import type { Source } from "./source";
import { Splicer } from "./splicer";
import { isTagPart, Kind, type Token } from "./token";

const { DEFAULTED_ATTRIBUTE, DISABLE_ESCAPING, XML_1_1 } = ReceiverOptions;

const itself = (token: Token): Token => token;

/** Decides for each event whether the input has it, and so whether the copier or the rewriter writes it. */
export class PreservingEmitter extends BaseReceiver {
  private readonly copier: Copier;
  private readonly rewriter: Rewriter;
  private readonly splicer: Splicer;
  private readonly finder: Finder;
  private readonly follower: Follower;
  /** The start tag in progress. */
  private nameCode = 0;
  private locationId = 0;
  private readonly parts: TagPart[] = [];
  private partCount = 0;

  constructor(
    private readonly source: Source,
    private readonly output: Output,
    private readonly options: OutputOptions,
  ) {
    super();
    this.splicer = new Splicer(source, output, options);
    ({ copier: this.copier, rewriter: this.rewriter } = this.splicer);
    this.finder = new Finder(source, this.copier, this);
    this.follower = new Follower(source, this.splicer, this.finder);
    source.beforeEviction = () => this.follower.beforeEviction();
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    super.setPipelineConfiguration(pipe);
    this.rewriter.setPipelineConfiguration(pipe);
  }

  override setSystemId(systemId: string | null): void {
    super.setSystemId(systemId);
    this.rewriter.setSystemId(systemId);
  }

  override open(): void {
    this.getPipelineConfiguration()[INTERNAL].flushers.set(this, () => this.handOn());
    this.rewriter.open();
  }

  handOn(): void {
    this.copier.write();
    this.output.flush();
  }

  override startDocument(properties: number): void {
    const token = this.source.tape.at(this.source.prologAt);
    this.copier.interrupt(this.source.prologAt + 1);
    this.finder.mayCopy = ((properties ^ (token?.properties ?? properties)) & XML_1_1) === 0;
    this.splicer.keepsDoctype = false;
    this.rewriter.begin(properties);
    const isEmpty = writeProlog(
      this.source,
      this.output,
      this.options,
      properties,
      token?.properties === properties,
    );
    this.copier.resume(this.source.tape.at(this.copier.cursor)?.start ?? token?.end ?? 0, isEmpty);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.follower.endAttempt();
    const token = this.finder.find(Kind.Doctype, locationId);
    if (token === undefined || doctype !== this.source.doctype) {
      return this.splicer.anew(token).documentType(doctype, locationId);
    }
    this.splicer.copyMarkup(token, token);
    this.rewriter.keepDoctype(doctype);
    this.splicer.keepsDoctype = true;
  }

  override startElement(nameCode: number, _typeCode: number, locationId: number): void {
    this.nameCode = nameCode;
    this.locationId = locationId;
    this.partCount = 0;
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.addPart(Kind.Namespace, namespaceCode, "", this.locationId, properties);
  }

  override attribute(
    nameCode: number,
    _typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.addPart(Kind.Attribute, nameCode, value, locationId, properties);
  }

  override startContent(): void {
    const { nameCode, partCount, parts, rewriter } = this;
    if (this.follower.continuesInEntity(Kind.Start, this.locationId, (token) => this.lastOfSameTag(token))) {
      return;
    }
    const token = this.finder.find(Kind.Start, this.locationId);
    const last = token && this.lastOfSameTag(token);
    if (token === undefined) this.splicer.writeNewTag(nameCode, this.locationId, parts.slice(0, partCount));
    else if (last !== undefined && this.splicer.hasSameDtd) {
      this.splicer.copyMarkup(token, last);
      rewriter.keepStartTag(nameCode, parts, partCount);
    } else this.splicer.rewriteTag(token, nameCode, parts.slice(0, partCount));
    if (token === undefined) return;
    this.splicer.tags.push(token.serial);
    this.splicer.nameCodes.push(nameCode);
  }

  override endElement(): void {
    if (!this.follower.continuesInEntity(Kind.End, 0, itself)) this.splicer.endElement();
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.follower.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number): void {
    if (this.options.comments === false) return;
    if (!this.copied(Kind.Comment, text, null, locationId)) this.rewriter.comment(text, locationId);
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    if (!this.copied(Kind.Instruction, data, target, locationId)) {
      this.rewriter.processingInstruction(target, data, locationId);
    }
  }

  override skippedEntity(name: string, locationId: number): void {
    if (!this.copied(Kind.Skipped, name, null, locationId)) this.rewriter.skippedEntity(name, locationId);
  }

  override endDocument(): void {
    this.follower.endAttempt();
    const last = this.source.tape.at(this.source.epilogAt);
    if (last !== undefined) this.splicer.copyGaps(last.serial + 1);
  }

  override close(): void {
    this.follower.endAttempt();
    this.splicer.anew(undefined).close();
  }

  private addPart(kind: Kind, code: number, value: string, locationId: number, properties: number): void {
    if (this.partCount === this.parts.length) this.parts.push({ kind, code, value, locationId, properties });
    const part = this.parts[this.partCount++];
    part.kind = kind;
    part.code = code;
    part.value = value;
    part.locationId = locationId;
    part.properties = properties;
  }

  /** The last token of a start tag, if the tag in progress is the same. */
  private lastOfSameTag(tag: Token): Token | undefined {
    const { partCount, parts } = this;
    const { tape } = this.source;
    if (tag.isRepaired) return undefined;
    let last = tag;
    for (let i = 0; i < partCount; i++) {
      const part = parts[i];
      const token = tape.at(last.serial + 1);
      if (token?.kind !== part.kind || token.code !== part.code || token.value !== part.value) {
        return undefined;
      }
      if (
        part.kind === Kind.Attribute &&
        ((token.properties ^ part.properties) & (DEFAULTED_ATTRIBUTE | DISABLE_ESCAPING)) !== 0
      ) {
        return undefined;
      }
      last = token;
    }
    return tag.code === this.nameCode && !isTagPart(tape.at(last.serial + 1)) ? last : undefined;
  }

  /** Copies a comment or the like if the input has it, and says so. If not, the rewriter is ready for it. */
  private copied(kind: Kind, value: string, target: string | null, locationId: number): boolean {
    const same = (token: Token): Token | undefined =>
      token.value === value && (target ?? token.target) === token.target ? token : undefined;
    if (this.follower.continuesInEntity(kind, locationId, same)) return true;
    const token = this.finder.find(kind, locationId);
    if (token !== undefined && same(token)) this.splicer.copyMarkup(token, token);
    else this.splicer.anew(token);
    return token !== undefined && same(token) !== undefined;
  }
}
