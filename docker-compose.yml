# The example as a standing market: docker compose up
# The link to the operator's page: docker compose exec monitor cat page.url
# The link to a site's or an owner's page: docker compose exec project-school cat page.url

x-check: &check
  interval: 10s
  timeout: 5s
  retries: 3
  start_period: 20s

x-logging: &logging
  driver: json-file
  options: { max-size: 10m, max-file: "3" }

# The init service builds the one image that all agents use.
x-image: &image
  image: ${ENTENTE_IMAGE:-entente}
  pull_policy: never

x-site: &site
  <<: *image
  working_dir: /site
  environment:
    ENTENTE_NATS: nats://nats:4222
  depends_on:
    init: { condition: service_completed_successfully }
    nats: { condition: service_started }

x-agent: &agent
  <<: *site
  restart: unless-stopped
  logging: *logging
  healthcheck:
    <<: *check
    test: [CMD, entente, health]

services:
  # Makes the keys at the first start, and hands each volume its own files. It alone sees them all.
  init:
    <<: *image
    build: .
    command:
      - init
      - /opt/entente/examples/riverside/resources.yaml
      - /opt/entente/examples/riverside/bridge.yaml
      - /opt/entente/examples/riverside/depot.yaml
      - /opt/entente/examples/riverside/flats.yaml
      - /opt/entente/examples/riverside/school.yaml
      - --out=/market
      - --nats=nats://nats:4222
      - --if-absent
    network_mode: none
    volumes:
      - broker:/market/broker
      - invitation:/market/invitation
      - director:/market/director
      - mediator:/market/mediator
      - monitor:/market/monitor
      - project-bridge:/market/project-bridge
      - project-depot:/market/project-depot
      - project-flats:/market/project-flats
      - project-school:/market/project-school
      - resource-crane:/market/resource-crane
      - resource-concrete-crew:/market/resource-concrete-crew
      - resource-groundworks-crew:/market/resource-groundworks-crew

  nats:
    image: nats:2.14-alpine
    # Runs the server, and signals it when its users or its certificate have changed.
    command:
      - sh
      - -c
      - |
        stamp() { cat users.conf server.pem 2>/dev/null | md5sum; }
        last=$$(stamp)
        while sleep 1 && kill -0 $$$$; do now=$$(stamp); [ "$$now" = "$$last" ] || kill -HUP $$$$; last=$$now; done &
        exec nats-server --config nats.conf --addr 0.0.0.0
    user: "1000:1000"
    working_dir: /broker
    # Compose 2 creates this container before init runs. Without nocopy, that hands the empty volume to root.
    volumes: ["broker:/broker:nocopy"]
    restart: unless-stopped
    logging: *logging
    depends_on:
      init: { condition: service_completed_successfully }
    healthcheck:
      <<: *check
      test: [CMD, nc, -z, 127.0.0.1, "4222"]

  director:
    <<: *agent
    command: [agent, director]
    volumes: ["director:/site"]

  mediator:
    <<: *agent
    command: [agent, mediator]
    volumes: ["mediator:/site"]

  monitor:
    <<: *agent
    command: [agent, monitor, --watch-at, "0.0.0.0:7700"]
    ports: ["127.0.0.1:7700:7700"]
    # The operator's page changes the broker's users and the register.
    working_dir: /market/monitor
    volumes: ["monitor:/market/monitor", "broker:/market/broker", "invitation:/market/invitation"]

  project-bridge:
    <<: *agent
    command: [agent, project, --watch-at, "0.0.0.0:7701"]
    ports: ["127.0.0.1:7701:7701"]
    volumes: ["project-bridge:/site"]

  project-depot:
    <<: *agent
    command: [agent, project, --watch-at, "0.0.0.0:7702"]
    ports: ["127.0.0.1:7702:7702"]
    volumes: ["project-depot:/site"]

  project-flats:
    <<: *agent
    command: [agent, project, --watch-at, "0.0.0.0:7703"]
    ports: ["127.0.0.1:7703:7703"]
    volumes: ["project-flats:/site"]

  project-school:
    <<: *agent
    command: [agent, project, --watch-at, "0.0.0.0:7704"]
    ports: ["127.0.0.1:7704:7704"]
    volumes: ["project-school:/site"]

  resource-crane:
    <<: *agent
    command: [agent, resource, --watch-at, "0.0.0.0:7705"]
    ports: ["127.0.0.1:7705:7705"]
    volumes: ["resource-crane:/site"]

  resource-concrete-crew:
    <<: *agent
    command: [agent, resource, --watch-at, "0.0.0.0:7706"]
    ports: ["127.0.0.1:7706:7706"]
    volumes: ["resource-concrete-crew:/site"]

  resource-groundworks-crew:
    <<: *agent
    command: [agent, resource, --watch-at, "0.0.0.0:7707"]
    ports: ["127.0.0.1:7707:7707"]
    volumes: ["resource-groundworks-crew:/site"]

  # Opens one negotiation, prints the result and ends.
  negotiate:
    <<: *site
    command: [negotiate]
    volumes: ["monitor:/site:ro"]

volumes:
  broker:
  invitation:
  director:
  mediator:
  monitor:
  project-bridge:
  project-depot:
  project-flats:
  project-school:
  resource-crane:
  resource-concrete-crew:
  resource-groundworks-crew:
