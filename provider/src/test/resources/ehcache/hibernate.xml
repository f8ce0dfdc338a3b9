<eh:config xmlns:eh='http://www.ehcache.org/v3' xmlns:jcache='http://www.ehcache.org/v3/jsr107'>
  <eh:service>
    <jcache:defaults default-template="entity">
      <jcache:cache name="com.shop.Country" template="reference"/>
    </jcache:defaults>
  </eh:service>
  <eh:persistence directory="${java.io.tmpdir}/shop-cache"/>

  <eh:cache-template name="entity">
    <eh:expiry><eh:tti unit="hours">1</eh:tti></eh:expiry>
    <eh:resources>
      <eh:heap>500</eh:heap>
      <eh:disk unit="MB">64</eh:disk>
    </eh:resources>
  </eh:cache-template>
  <eh:cache-template name="reference">
    <eh:expiry><eh:none/></eh:expiry>
    <eh:heap unit="entries">300</eh:heap>
  </eh:cache-template>

  <eh:cache alias="com.shop.Order$Line.notes" uses-template="entity">
    <eh:resources>
      <eh:heap unit="kB">512</eh:heap>
      <eh:disk unit="GB" persistent="false">1</eh:disk>
    </eh:resources>
  </eh:cache>
  <eh:cache alias="default" uses-template="entity"/>
  <eh:cache alias="default-query-results-region"><eh:heap>50</eh:heap></eh:cache>
  <eh:cache alias="default-update-timestamps-region" uses-template="entity"/>
</eh:config>
