const all = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");

/** Names with one hash under the scanner's multiplier of 31, as "Aa" and "BB" have. */
const colliding = (i) => i.toString(2).padStart(14, "0").replaceAll("0", "Aa").replaceAll("1", "BB");

/** Documents by size, with the chunk size and the path to use. */
export const SHAPES = {
  "a long attribute in tiny chunks": (n) => [`<a k="${"x>".repeat(5 * n)}"/>`, 3],
  "a long name in tiny chunks": (n) => [`<${"n".repeat(10 * n)}/>`, 3],
  "a long comment in tiny chunks": (n) => [`<a><!--${"->".repeat(5 * n)}--></a>`, 3],
  "a long instruction in tiny chunks": (n) => [`<a><?p ${"? >".repeat(3 * n)}?></a>`, 3],
  "a long reference in tiny chunks": (n) => [`<a>&#${"0".repeat(10 * n)}65;</a>`, 3],
  "a long DTD in tiny chunks": (n) => [`<!DOCTYPE a [${all(n, (i) => `<!ENTITY e${i} "]>">`)}]><a/>`, 3],
  "long CDATA in tiny chunks": (n) => [`<a><![CDATA[${"]".repeat(10 * n)}]]></a>`, 3],
  "many attributes in tiny chunks": (n) => [`<a${all(n, (i) => ` k${i}="&amp;"`)}/>`, 3],
  "many prefixed attributes": (n) => [`<a xmlns:p="u"${all(n, (i) => ` p:k${i}=""`)}/>`],
  "many bindings on one tag": (n) => [
    `<a${all(n, (i) => ` xmlns:p${i}="u${i}" p${i}:k=""`)}>${all(n, (i) => `<p${i}:b/>`)}</a>`,
  ],
  "many bindings in depth": (n) => [
    `<a xmlns:q="u">${all(n, (i) => `<q:b xmlns:p${i}="v" q:k="">`)}${"</q:b>".repeat(n)}</a>`,
  ],
  "colliding names": (n) => [`<a>${all(n, (i) => `<${colliding(i)}/>`).repeat(2)}</a>`],
  "a predicate that stays undecided": (n) => [`<a>${"<b>1</b>".repeat(n)}</a>`, Infinity, "a[b=2]"],
  "predicates on content in depth": (n) => ["<a>".repeat(n) + "<b/></a>".repeat(n), Infinity, "a[b]"],
  "//a//a//a on deep nesting": (n) => ["<a>".repeat(n) + "</a>".repeat(n), Infinity, "//a//a//a"],
};
