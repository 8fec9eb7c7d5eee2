<statements xmlns="urn:bank">
  <statement>
    <account><iban>FI2112345600000785</iban></account>
    <entry><amount>-12.50</amount><booked>true</booked></entry>
    <entry><amount>300.00</amount><booked>false</booked><channel>web</channel></entry>
  </statement>
  <statement>
    <account><other>4711</other></account>
    <entry><amount>8.00</amount><booked>true</booked></entry>
  </statement>
</statements>
