<samlp:Response xmlns:samlp="urn:oasis:names:tc:SAML:2.0:protocol" xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion"
    ID="r1" Version="2.0" IssueInstant="2026-03-01T09:00:00Z">
  <saml:Issuer>https://idp.example</saml:Issuer>
  <samlp:Status><samlp:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></samlp:Status>
  <saml:Assertion ID="a1" Version="2.0" IssueInstant="2026-03-01T09:00:00Z">
    <saml:Issuer>https://idp.example</saml:Issuer><ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/><ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"/><ds:Reference URI="#a1"><ds:Transforms><ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/><ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/></ds:Transforms><ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><ds:DigestValue>3tifr3Knilx5LVAuaEMyapPRVRIU/yvRuaOUUazrbkw=</ds:DigestValue></ds:Reference></ds:SignedInfo><ds:SignatureValue>OExXXWK0rxhTnUVsNYnrikZnd5ae2sUdUYNvGdZ6RU0/oEr2RUTzYusKGybSaCG+FI952W/AXHWFfijSHDM16g==</ds:SignatureValue></ds:Signature>
    <saml:Subject><saml:NameID>ann@example.com</saml:NameID></saml:Subject>
    <saml:Conditions NotBefore="2026-03-01T09:00:00Z" NotOnOrAfter="2026-03-01T09:05:00Z">
      <saml:AudienceRestriction><saml:Audience>https://shop.example</saml:Audience></saml:AudienceRestriction>
    </saml:Conditions>
  </saml:Assertion>
</samlp:Response>
