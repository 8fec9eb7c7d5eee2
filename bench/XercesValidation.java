import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.apache.xerces.dom.DOMInputImpl;

/** The work of validation-worker.ts, on Xerces-J. */
class XercesValidation {
  public static void main(String[] args) throws Exception {
    SchemaFactory factory = new org.apache.xerces.jaxp.validation.XMLSchemaFactory();
    // Nothing is fetched: a DTD that a schema names is empty, and any other address is an error.
    factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
      if (systemId != null && systemId.endsWith(".dtd")) return new DOMInputImpl(publicId, systemId, base, new StringReader(" "), null);
      if (systemId != null && systemId.contains("//")) throw new IllegalArgumentException(systemId + " is not local");
      return null;
    });
    Validator validator = factory.newSchema(new File(args[0])).newValidator();
    byte[] bytes = Files.readAllBytes(Path.of(args[1]));
    double best = Double.MAX_VALUE;
    for (double total = 0; total < 6; ) {
      long start = System.nanoTime();
      validator.validate(new StreamSource(new ByteArrayInputStream(bytes)));
      double seconds = (System.nanoTime() - start) / 1e9;
      best = Math.min(best, seconds);
      total += seconds;
    }
    System.out.println("{\"speed\":" + bytes.length / 1e6 / best + "}");
  }
}
