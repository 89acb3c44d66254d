FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

# One image serves every agent. The bundles hold all that it needs, so it has no node_modules.
FROM node:24-bookworm-slim
COPY --from=build /source/package.json /opt/entente/
COPY --from=build /source/dist /opt/entente/dist
COPY --from=build /source/examples /opt/entente/examples
RUN ln -s /opt/entente/dist/entente.js /usr/local/bin/entente && install -d -o node -g node -m 700 /site
# For the init service of docker-compose.yml. An empty volume takes its owner from the folder that it is mounted on.
RUN install -d -o node -g node /market && cd /market && install -d -o node -g node -m 700 \
    broker invitation director mediator monitor \
    project-bridge project-depot project-flats project-school \
    resource-crane resource-concrete-crew resource-groundworks-crew
USER node
WORKDIR /site
ENTRYPOINT ["entente"]
