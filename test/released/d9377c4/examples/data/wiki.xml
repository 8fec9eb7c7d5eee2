<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/">
  <page>
    <title>Lighthouse</title>
    <ns>0</ns>
    <revision><text>A tower with a lamp that guides ships.</text></revision>
  </page>
  <page>
    <title>Talk:Lighthouse</title>
    <ns>1</ns>
    <revision><text>Does this need a picture?</text></revision>
  </page>
  <page>
    <title>Pharos</title>
    <ns>0</ns>
    <redirect title="Lighthouse"/>
    <revision><text>#REDIRECT [[Lighthouse]]</text></revision>
  </page>
  <page>
    <title>Harbour</title>
    <ns>0</ns>
    <revision><text>Sheltered water where ships lie.</text></revision>
  </page>
</mediawiki>
