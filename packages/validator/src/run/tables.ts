import type { NamePool, TypeFacts } from "@xmlpipe/receiver";
import type { Components } from "../compile/schema";
import type { Name } from "../schema/names";
import { TypeCodes } from "./type-codes";

/** Connects a schema with a name pool: the schema's Name for each name code, and a code for each type. */
export class SchemaTables {
  readonly typeCodes: TypeCodes;
  private names: (Name | undefined)[] = [];

  constructor(
    public schema: Components,
    private readonly pool: NamePool,
    /** It gets the meaning of each type code. */
    readonly facts: Map<number, TypeFacts>,
  ) {
    this.typeCodes = new TypeCodes(pool, facts, this);
  }

  nameOf(nameCode: number): Name {
    const { pool } = this;
    return (this.names[nameCode] ??= this.schema.names.find(
      pool.getURI(nameCode),
      pool.getLocalName(nameCode),
    ));
  }

  /** Switches to a schema that has more components. */
  extend(schema: Components): void {
    this.schema = schema;
    this.names = [];
  }
}
