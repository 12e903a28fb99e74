// The backups, the logs and copies of the files, in a second account that outlives the ledger's and its region.
import { roles } from 'roles.bicep'

param name string
param location string
param appId string
param backupDays int

// The oldest backup needs the log from its own start.
var logDays = backupDays + 2

var logs = ['change-log', 'ledgers', 'payout-log', 'number-log']
var files = ['backups', 'kyc', 'imports', 'reconciliations', 'reminders']

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' = {
  name: name
  location: location
  kind: 'StorageV2'
  sku: { name: 'Standard_GZRS' }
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
  properties: {
    isVersioningEnabled: true
    deleteRetentionPolicy: { enabled: true, days: 7 }
    containerDeleteRetentionPolicy: { enabled: true, days: 30 }
  }
}

resource logContainers 'Microsoft.Storage/storageAccounts/blobServices/containers@2025-01-01' = [
  for log in logs: { parent: blobs, name: log }
]

// While this stands, nobody can delete or rewrite a blob that is younger. The app has no right to change it.
resource immutability 'Microsoft.Storage/storageAccounts/blobServices/containers/immutabilityPolicies@2025-01-01' = [
  for (log, index) in logs: {
    parent: logContainers[index]
    name: 'default'
    properties: { immutabilityPeriodSinceCreationInDays: logDays }
  }
]

resource fileContainers 'Microsoft.Storage/storageAccounts/blobServices/containers@2025-01-01' = [
  for container in files: { parent: blobs, name: container }
]

resource waiting 'Microsoft.Storage/storageAccounts/blobServices/containers@2025-01-01' = {
  parent: blobs
  name: 'waiting-notifications'
}

// The payout log and the number log never expire: they keep any restored book from paying or issuing twice.
resource lifecycle 'Microsoft.Storage/storageAccounts/managementPolicies@2025-01-01' = {
  parent: account
  name: 'default'
  properties: {
    policy: {
      rules: [
        for expiring in [{ container: 'backups', days: backupDays }, { container: 'change-log', days: logDays + 1 }]: {
          name: 'old-${expiring.container}'
          type: 'Lifecycle'
          enabled: true
          definition: {
            filters: { blobTypes: ['blockBlob'], prefixMatch: ['${expiring.container}/'] }
            actions: {
              baseBlob: { delete: { daysAfterModificationGreaterThan: expiring.days } }
              version: { delete: { daysAfterCreationGreaterThan: expiring.days } }
            }
          }
        }
      ]
    }
  }
  dependsOn: [blobs]
}

resource lock 'Microsoft.Authorization/locks@2020-05-01' = {
  scope: account
  name: 'keep-the-archive'
  properties: { level: 'CanNotDelete', notes: 'The ledger is restored from this account.' }
}

// No built-in role can write a blob without being able to delete it.
resource writer 'Microsoft.Authorization/roleDefinitions@2022-04-01' = {
  name: guid(account.id, 'archive-writer')
  properties: {
    roleName: 'Finova archive writer (${name})'
    description: 'Reads and writes blobs, and deletes none.'
    type: 'CustomRole'
    assignableScopes: [resourceGroup().id]
    permissions: [
      {
        actions: ['Microsoft.Storage/storageAccounts/blobServices/containers/read']
        dataActions: [
          'Microsoft.Storage/storageAccounts/blobServices/containers/blobs/read'
          'Microsoft.Storage/storageAccounts/blobServices/containers/blobs/write'
        ]
      }
    ]
  }
}

resource writing 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: account
  name: guid(account.id, appId, writer.id)
  properties: { roleDefinitionId: writer.id, principalId: appId, principalType: 'ServicePrincipal' }
}

// A notification is removed from here once the ledger and the log both have it.
resource takingIn 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: waiting
  name: guid(waiting.id, appId, roles.blobContributor)
  properties: {
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.blobContributor)
    principalId: appId
    principalType: 'ServicePrincipal'
  }
}

output name string = account.name
