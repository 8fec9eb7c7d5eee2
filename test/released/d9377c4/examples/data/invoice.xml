<invoice>
  <date>2026-02-30</date>
  <line sku="A-7" amount="12.50"/>
  <line sku="B-2" amount="3,20"/>
</invoice>
