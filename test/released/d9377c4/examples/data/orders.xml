<orders>
  <order id="1">
    <buyer>Tea &amp; Co</buyer>
    <line sku="A-7" quantity="2"/>
    <line sku="B-2" quantity="1"/>
  </order>
  <order id="2">
    <buyer>North, South Ltd</buyer>
    <line sku="A-7" quantity="12"/>
  </order>
  <order id="3">
    <buyer>Harbour Books</buyer>
    <line sku="C-9" quantity="5"/>
  </order>
</orders>
