<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE shop [
  <!ENTITY house "Harbour Books">
  <!ATTLIST book id ID #REQUIRED lang CDATA "en">
]>
<shop xmlns="urn:example:shop" xmlns:p="urn:example:prices" name="&house;">
  <!-- Prices include tax. -->
  <book id="b1">
    <title>Alice's Adventures in Wonderland</title>
    <author>Lewis Carroll</author>
    <p:price currency="EUR">7.50</p:price>
  </book>
  <book id="b2" lang="de">
    <title><![CDATA[Kinder- & Hausmärchen]]></title>
    <author>Jacob Grimm</author>
    <author>Wilhelm Grimm</author>
    <p:price currency="EUR">12.00</p:price>
  </book>
</shop>
