import { loadSchema } from "xmlpipe/node";
import { compileSchema } from "xmlpipe/validator";
import { errorOf } from "../../../test/support";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";
import { xsd } from "../../validator/test/support";

const importing = (location) =>
  xsd(`<s:import namespace="urn:e" ${location}/><s:element name="a" type="e:T"/>`, 'xmlns:e="urn:e"');
const files = {
  "nowhere.xsd": importing(""),
  "remote.xsd": importing('schemaLocation="http://example.com/other.xsd"'),
  "e.xsd": xsd('<s:complexType name="T"/>', 'targetNamespace="urn:e"'),
};
const path = temporaryFolder(files);

test.each(["nowhere.xsd", "remote.xsd"])(
  "the error for a type that %s cannot import says how to supply it",
  async (file) => {
    expect(errorOf(() => compileSchema({ content: files[file] })).message).toMatch(
      /no type T .*`resolveEntity`$/,
    );
    await expect(loadSchema(path(file))).rejects.toThrow(/one more schema, or set `catalog`$/);
    const failed = await runCommand(["check", "--schema", path(file)], "<a/>");
    expect(failed).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("one more schema, or pass --catalog FILE"),
    });
    const supplied = await runCommand(["check", "--schema", path(file), "--schema", path("e.xsd")], "<a/>");
    expect(supplied.status).toBe(0);
  },
);
