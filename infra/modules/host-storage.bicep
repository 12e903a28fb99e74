// The Functions host's own account: the deployed package, timer locks and Durable's state. It holds no money.
import { roles } from 'roles.bicep'

param name string
param location string
param appId string

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' = {
  name: name
  location: location
  kind: 'StorageV2'
  sku: { name: 'Standard_ZRS' }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    defaultToOAuthAuthentication: true
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
  }
}

resource blobs 'Microsoft.Storage/storageAccounts/blobServices@2025-01-01' = {
  parent: account
  name: 'default'

  resource packages 'containers' = { name: 'packages' }
}

resource grants 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [roles.blobOwner, roles.queueContributor, roles.tableContributor]: {
    scope: account
    name: guid(account.id, appId, role)
    properties: {
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
      principalId: appId
      principalType: 'ServicePrincipal'
    }
  }
]

output name string = account.name
output packagesUrl string = 'https://${account.name}.blob.${environment().suffixes.storage}/${blobs::packages.name}'
