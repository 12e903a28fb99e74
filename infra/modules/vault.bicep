import { roles } from 'roles.bicep'

param name string
param location string
param appId string
param operatorId string

// The app writes secrets too: merchants' signing secrets and the hashes of their keys.
var officer = subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.vaultOfficer)

resource vault 'Microsoft.KeyVault/vaults@2024-11-01' = {
  name: name
  location: location
  properties: {
    tenantId: subscription().tenantId
    sku: { family: 'A', name: 'standard' }
    enableRbacAuthorization: true
    enablePurgeProtection: true
    softDeleteRetentionInDays: 90
  }
}

resource appGrant 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: vault
  name: guid(vault.id, appId, officer)
  properties: { roleDefinitionId: officer, principalId: appId, principalType: 'ServicePrincipal' }
}

resource operatorGrant 'Microsoft.Authorization/roleAssignments@2022-04-01' = if (!empty(operatorId)) {
  scope: vault
  name: guid(vault.id, operatorId, officer)
  properties: { roleDefinitionId: officer, principalId: operatorId }
}

output name string = vault.name
