<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="basket" tests="2">
  <testcase name="adds"/>
  <testcase name="empties"/>
</testsuite>
