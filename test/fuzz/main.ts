// Usage: npm run fuzz -- [MINUTES] [FIRST SEED]
import { casesFor } from "./cases";
import { check } from "./check";
import { checkSchema, schemaCaseFor } from "./schemas";

const [minutes = 1, first = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const end = Date.now() + minutes * 60_000;
const counts = { cases: 0, wellFormed: 0, faults: 0 };
for (let seed = first; Date.now() < end && counts.faults < 10; seed++) {
  try {
    checkSchema(schemaCaseFor(seed));
  } catch (error) {
    counts.faults++;
    console.log(`Seed ${seed}: ${error.stack}\n${JSON.stringify(schemaCaseFor(seed))}\n`);
  }
  for (const item of casesFor(seed)) {
    counts.cases++;
    try {
      if (check(item)) counts.wellFormed++;
    } catch (error) {
      counts.faults++;
      console.log(`Seed ${seed}: ${error.stack}\nFor test/fixtures/fuzz.json: ${JSON.stringify(item)}\n`);
    }
  }
}
console.log(
  `From seed ${first}: ${counts.cases} cases, ${counts.wellFormed} well-formed, ${counts.faults} faults`,
);
process.exitCode = counts.faults > 0 ? 1 : 0;
