param vaultName string
param name string

@secure()
@description('Never passed. A default is the only place where a template can draw a random value.')
param value string = replace('${newGuid()}${newGuid()}', '-', '')

// The aggregator or the settlement machine holds a copy, so a later deployment must leave it alone.
@onlyIfNotExists()
resource secret 'Microsoft.KeyVault/vaults/secrets@2024-11-01' = {
  name: '${vaultName}/${name}'
  properties: { value: value }
}
