<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE xml>
<config xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
        xmlns="http://www.ehcache.org/v3"
        xmlns:jsr107="http://www.ehcache.org/v3/jsr107"
        xsi:schemaLocation="http://www.ehcache.org/v3 ehcache-core.xsd">
  <service>
    <jsr107:defaults enable-management="false" enable-statistics="true"/>
  </service>

  <cache alias="prices" uses-template="brief">
    <key-type>java.lang.Long</key-type>
    <value-type>
      java.math.BigDecimal
    </value-type>
  </cache>
  <cache alias="baskets, open" uses-template="brief">
    <value-type copier="org.ehcache.impl.copy.SerializingCopier">java.util.ArrayList</value-type>
    <expiry><tti>90</tti></expiry>
    <heap unit="MB">2</heap>
    <jsr107:mbeans enable-statistics="false" enable-management="true"/>
  </cache>
  <cache alias="menús">
    <heap>10</heap>
  </cache>

  <cache-template name="brief">
    <expiry><ttl unit="minutes">5</ttl></expiry>
    <resources><heap unit="entries">200</heap></resources>
  </cache-template>
</config>
