@export()
@description('The built-in roles that Finova uses.')
var roles = {
  blobContributor: 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
  blobOwner: 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b'
  metricsPublisher: '3913510d-42f4-4e42-8a64-420c390055eb'
  owner: '8e3af657-a8ff-443c-a75c-2fe8c4bcb635'
  queueContributor: '974c5e8b-45b9-4653-ba55-5f855dd0fb88'
  tableContributor: '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'
  vaultOfficer: 'b86a8fe4-44ce-4948-aee5-eccb2c155cd7'
}
