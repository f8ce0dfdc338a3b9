<config xmlns="http://www.ehcache.org/v3">
  <cache alias="catalog">
    <key-type>java.lang.String</key-type>
    <value-type>java.lang.String</value-type>
    <expiry>
      <ttl unit="minutes">10</ttl>
    </expiry>
    <heap unit="entries">42</heap>
  </cache>
</config>
