<?xml version="1.0" encoding="utf-8"?>
<resources>
    <string name="title">Till</string>
    <!-- Shown on the red button -->
    <string name="cancel">Don&apos;t pay</string>
    <string name="title">Till</string>
    <string name="pay">Pay</string>
</resources>
