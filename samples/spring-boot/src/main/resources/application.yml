spillway:
  flash.size: 64MB
  caches:
    products:
      heap.entries: 100
      ttl: 1h
      statistics: true

spring.main.banner-mode: "off"
