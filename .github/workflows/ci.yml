name: Test and deploy

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with: { global-json-file: global.json }
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: bash .ci/run
      - run: node infra/package.mjs
      - uses: actions/upload-artifact@v4
        with: { name: finova, path: artifacts/finova.zip, if-no-files-found: error }

  # Deploys code only. Changes to infra/ need the right to grant roles, and are left to an operator's `azd up`.
  deploy:
    needs: test
    if: github.ref == 'refs/heads/main' && vars.FINOVA_APP != ''
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    environment: production
    concurrency: production
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v4
        with: { name: finova }
      - uses: azure/login@v2
        with:
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
          subscription-id: ${{ vars.AZURE_SUBSCRIPTION_ID }}
      - run: az functionapp deployment source config-zip --resource-group "$GROUP" --name "$APP" --src finova.zip
        env:
          GROUP: ${{ vars.AZURE_RESOURCE_GROUP }}
          APP: ${{ vars.FINOVA_APP }}
      - run: curl --fail --silent --show-error --retry 12 --retry-delay 10 --retry-all-errors "$URL/health"
        env:
          URL: ${{ vars.FINOVA_URL }}
