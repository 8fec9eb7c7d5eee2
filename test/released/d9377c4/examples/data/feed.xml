<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Support requests</title>
  <entry session="4f2a">
    <title>Parcel is late</title>
    <author><name>Account 1042</name><email>1042@example.com</email></author>
    <content>Please answer to home@example.org &amp; not to work.</content>
  </entry>
</feed>
