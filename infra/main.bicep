targetScope = 'subscription'

@description('Names the resource group. One environment is one deployment, with its own storage and vault.')
@minLength(1)
@maxLength(60)
param environmentName string

@description('A region that has Flex Consumption and zone-redundant storage.')
@minLength(1)
param location string

@description('The object id of whoever looks after the secrets. Owning the subscription does not open the vault.')
param operatorId string = ''

@description('Who is told of alerts. With none, the owners of the subscription are.')
param alertEmails string[] = []

@description('Instances kept running, by scale group: http, durable or function:<name>.')
param alwaysReady { *: int } = { http: 1, durable: 1, 'function:BookNotifications': 1, 'function:RunJobs': 1 }

@description('Requests that one instance takes at once. Most only wait for storage or a provider, and a notification must not queue behind them.')
@minValue(1)
@maxValue(1000)
param httpConcurrency int = 128

@description('Replaces instances a few at a time, so that a deployment drops no request. It is a preview, and needs two `http` instances kept ready.')
param rollingUpdates bool = false

@minValue(40)
@maxValue(1000)
param maximumInstances int = 40

@minValue(7)
param backupDays int = 35

@description('Sends everything from one address, through a NAT gateway, which is billed by the hour and by the gigabyte.')
param fixedOutboundAddress bool = false

@description('After a restore, the storage account in this resource group that now holds the ledger.')
param ledgerAccount string = ''

@description('More app settings, by name. None may be a secret.')
param settings { *: string } = {}

@description('The names of more app settings, whose values the operator has put in the vault.')
param secrets string[] = []

var generatedSecrets = ['Finova__Tips__LiveToken', 'Finova__Tips__TestToken', 'Finova__SettlementMachine__Secret']

// Storage accounts, vaults and apps need names that are unique in all of Azure.
var suffix = uniqueString(subscription().id, environmentName, location)

func secretName(setting string) string => toLower(replace(setting, '__', '-'))

resource group 'Microsoft.Resources/resourceGroups@2025-04-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: { 'azd-env-name': environmentName }
}

module identity 'modules/identity.bicep' = {
  scope: group
  params: { name: 'id-finova-${suffix}', location: location }
}

module host 'modules/host-storage.bicep' = {
  scope: group
  params: { name: 'sthost${suffix}', location: location, appId: identity.outputs.principalId }
}

module ledger 'modules/ledger-storage.bicep' = {
  scope: group
  params: {
    name: empty(ledgerAccount) ? 'stledger${suffix}' : ledgerAccount
    location: location
    appId: identity.outputs.principalId
    backupDays: backupDays
  }
}

module archive 'modules/archive-storage.bicep' = {
  scope: group
  params: { name: 'starchive${suffix}', location: location, appId: identity.outputs.principalId, backupDays: backupDays }
}

module vault 'modules/vault.bicep' = {
  scope: group
  params: { name: 'kv-finova-${suffix}', location: location, appId: identity.outputs.principalId, operatorId: operatorId }
}

module generated 'modules/generated-secret.bicep' = [
  for setting in generatedSecrets: {
    scope: group
    params: { vaultName: vault.outputs.name, name: secretName(setting) }
  }
]

module monitoring 'modules/monitoring.bicep' = {
  scope: group
  params: { suffix: suffix, location: location, appId: identity.outputs.principalId }
}

module alerts 'modules/alerts.bicep' = {
  scope: group
  params: { insightsId: monitoring.outputs.id, location: location, emails: alertEmails }
}

module outbound 'modules/outbound.bicep' = if (fixedOutboundAddress) {
  scope: group
  params: { suffix: suffix, location: location }
}

module app 'modules/app.bicep' = {
  scope: group
  params: {
    name: 'func-finova-${suffix}'
    location: location
    identityId: identity.outputs.id
    clientId: identity.outputs.clientId
    packagesUrl: host.outputs.packagesUrl
    hostAccount: host.outputs.name
    ledgerAccount: ledger.outputs.name
    archiveAccount: archive.outputs.name
    vaultName: vault.outputs.name
    insightsConnectionString: monitoring.outputs.connectionString
    subnetId: fixedOutboundAddress ? outbound!.outputs.subnetId : null
    alwaysReady: alwaysReady
    maximumInstances: maximumInstances
    httpConcurrency: httpConcurrency
    rollingUpdates: rollingUpdates && (alwaysReady.?http ?? 0) < 2 ? fail('rollingUpdates needs alwaysReady.http of at least 2.') : rollingUpdates
    settings: settings
    vaultReferences: toObject(union(generatedSecrets, secrets), setting => setting, setting => secretName(setting))
  }
  // A reference that is read before its secret exists stays unresolved for a day.
  dependsOn: [generated]
}

output AZURE_RESOURCE_GROUP string = group.name
output FINOVA_APP string = app.outputs.name
output FINOVA_URL string = app.outputs.url
output FINOVA_VAULT string = vault.outputs.name
output FINOVA_LEDGER_ACCOUNT string = ledger.outputs.name
output FINOVA_ARCHIVE_ACCOUNT string = archive.outputs.name
output FINOVA_OUTBOUND_ADDRESS string = fixedOutboundAddress ? outbound!.outputs.address : ''
