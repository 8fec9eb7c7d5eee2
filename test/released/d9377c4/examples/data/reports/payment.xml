<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="payment" tests="1">
  <testcase name="refunds"/>
</testsuite>
