param name string
param location string
param identityId string
param clientId string
param packagesUrl string
param hostAccount string
param ledgerAccount string
param archiveAccount string
param vaultName string
param insightsConnectionString string
param subnetId string?
param alwaysReady { *: int }
param maximumInstances int
param httpConcurrency int
param rollingUpdates bool
param settings { *: string }

@description('The name of a secret in the vault, for each setting that is read from there.')
param vaultReferences { *: string }

var storage = environment().suffixes.storage

resource plan 'Microsoft.Web/serverfarms@2024-11-01' = {
  name: 'plan-${name}'
  location: location
  kind: 'functionapp'
  sku: { tier: 'FlexConsumption', name: 'FC1' }
  properties: { reserved: true }
}

// On Flex Consumption the runtime belongs in functionAppConfig. FUNCTIONS_WORKER_RUNTIME, linuxFxVersion and their kin are refused.
resource site 'Microsoft.Web/sites@2024-11-01' = {
  name: name
  location: location
  kind: 'functionapp,linux'
  tags: { 'azd-service-name': 'app' }
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${identityId}': {} } }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    virtualNetworkSubnetId: subnetId
    keyVaultReferenceIdentity: identityId
    siteConfig: { minTlsVersion: '1.2' }
    functionAppConfig: {
      runtime: { name: 'dotnet-isolated', version: '10.0' }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: packagesUrl
          authentication: { type: 'UserAssignedIdentity', userAssignedIdentityResourceId: identityId }
        }
      }
      scaleAndConcurrency: {
        instanceMemoryMB: 2048
        maximumInstanceCount: maximumInstances
        alwaysReady: map(filter(items(alwaysReady), group => group.value > 0), group => { name: group.key, instanceCount: group.value })
        triggers: { http: { perInstanceConcurrency: httpConcurrency } }
      }
      // A preview property, which Bicep has no type for yet.
      #disable-next-line BCP037
      siteUpdateStrategy: { type: rollingUpdates ? 'RollingUpdate' : 'Recreate' }
    }
  }
}

resource noPasswords 'Microsoft.Web/sites/basicPublishingCredentialsPolicies@2024-11-01' = {
  parent: site
  name: 'scm'
  properties: { allow: false }
}

var url = 'https://${site.properties.defaultHostName}'

resource appSettings 'Microsoft.Web/sites/config@2024-11-01' = {
  parent: site
  name: 'appsettings'
  properties: {
    AzureWebJobsStorage__blobServiceUri: 'https://${hostAccount}.blob.${storage}'
    AzureWebJobsStorage__queueServiceUri: 'https://${hostAccount}.queue.${storage}'
    AzureWebJobsStorage__tableServiceUri: 'https://${hostAccount}.table.${storage}'
    AzureWebJobsStorage__credential: 'managedidentity'
    AzureWebJobsStorage__clientId: clientId
    FinovaQueues__queueServiceUri: 'https://${ledgerAccount}.queue.${storage}'
    FinovaQueues__credential: 'managedidentity'
    FinovaQueues__clientId: clientId
    APPLICATIONINSIGHTS_CONNECTION_STRING: insightsConnectionString
    APPLICATIONINSIGHTS_AUTHENTICATION_STRING: 'Authorization=AAD;ClientId=${clientId}'
    // The host reads a whole body into memory before Finova's own, lower limits apply.
    FUNCTIONS_REQUEST_BODY_SIZE_LIMIT: string(12 * 1024 * 1024)
    // .NET 10 workers that began as placeholders crash with exit code 139 (Azure/azure-functions-dotnet-worker#3335).
    WEBSITE_USE_PLACEHOLDER_DOTNETISOLATED: '0'
    Finova__Storage__AccountName: ledgerAccount
    Finova__Archive__AccountName: archiveAccount
    Finova__Vault__Url: 'https://${vaultName}${environment().suffixes.keyvaultDns}/'
    Finova__ManagedIdentityClientId: clientId
    Finova__PublicUrl: url
    ...settings
    ...mapValues(vaultReferences, secret => '@Microsoft.KeyVault(VaultName=${vaultName};SecretName=${secret})')
  }
}

output name string = site.name
output url string = settings.?Finova__PublicUrl ?? url
