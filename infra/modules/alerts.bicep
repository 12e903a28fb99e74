// An alert fires while its query returns a row. The metrics are those of Finova.Core/Foundation/Hosting/Telemetry.cs.
import { roles } from 'roles.bicep'

param insightsId string
param location string
param emails string[]

// A daily timer that has never run is late only once the deployment is more than a day old.
var silentTimers = '''
let runs = customMetrics | where name == "finova.timer.runs" and valueSum > 0 | extend timer = tostring(customDimensions.timer);
let began = toscalar(runs | summarize min(timestamp));
datatable(timer: string, patience: timespan) ["sweep", 10m, "purge", 26h, "backup", 26h]
| join kind=leftouter (runs | summarize lastRun = max(timestamp) by timer) on timer
| where isnull(began) or coalesce(lastRun, began) < now() - patience
| project timer, lastRun
'''

var alerts = [
  {
    name: 'intake-errors'
    means: 'Payment notifications could not be stored.'
    severity: 0
    window: 'PT15M'
    query: 'customMetrics | where name == "finova.intake.errors" and valueSum > 0'
  }
  {
    name: 'unbooked-payment'
    means: 'A stored notification has waited more than five minutes to be booked.'
    severity: 1
    window: 'PT15M'
    query: 'customMetrics | where name == "finova.inbox.oldest_seconds" and valueMax > 300'
  }
  {
    name: 'poison-messages'
    means: 'A queue message failed every try.'
    severity: 1
    window: 'PT1H'
    query: 'customMetrics | where name == "finova.queue.poison" and valueSum > 0'
  }
  {
    name: 'unknown-payouts'
    means: 'A live payout may or may not have gone out.'
    severity: 1
    window: 'PT15M'
    query: 'customMetrics | where name == "finova.payouts.unknown" and valueMax > 0'
  }
  {
    name: 'left-waiting'
    means: 'A live exception case or stuck payout from before today is still waiting for someone.'
    severity: 2
    window: 'PT15M'
    query: 'customMetrics | where name == "finova.staff.left_waiting" and valueMax > 0'
  }
  {
    name: 'cash-difference'
    means: 'The bank and float accounts hold more or less than the books say, and nobody has explained it.'
    severity: 1
    window: 'PT15M'
    query: 'customMetrics | where name == "finova.cash.unexplained" and valueMax > 0'
  }
  {
    name: 'archive-behind'
    means: 'The archive lacks changes, or has no backup for its log to build on. The ledger is unprotected.'
    severity: 1
    window: 'PT15M'
    query: 'customMetrics | where name == "finova.archive.unprotected_seconds" and valueMax > 120'
  }
  {
    name: 'silent-timer'
    means: 'The sweep, the purge or the backup has stopped running.'
    severity: 1
    window: 'P2D'
    query: silentTimers
  }
  {
    name: 'broken-book'
    means: 'A book does not match its entries.'
    severity: 0
    // Books are checked daily, so a shorter window would report the alert as resolved in between.
    window: 'P2D'
    query: 'customMetrics | where name == "finova.books.broken" and valueSum > 0'
  }
  {
    name: 'numbers-low'
    means: 'Less than a tenth of the live Lipa Numbers are left.'
    severity: 2
    window: 'PT1H'
    query: 'customMetrics | where name == "finova.numbers.left_percent" and valueMin < 10'
  }
]

resource operators 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: 'finova-operators'
  location: 'global'
  properties: {
    groupShortName: 'Finova'
    enabled: true
    emailReceivers: [for (email, i) in emails: { name: 'email-${i}', emailAddress: email, useCommonAlertSchema: true }]
    armRoleReceivers: empty(emails) ? [{ name: 'owners', roleId: roles.owner, useCommonAlertSchema: true }] : []
  }
}

resource rules 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for alert in alerts: {
    name: alert.name
    location: location
    properties: {
      description: '${alert.means} See docs/operations.md#${alert.name}.'
      enabled: true
      severity: alert.severity
      scopes: [insightsId]
      evaluationFrequency: 'PT5M'
      windowSize: alert.window
      criteria: { allOf: [{ query: alert.query, timeAggregation: 'Count', operator: 'GreaterThan', threshold: 0 }] }
      autoMitigate: true
      // A new workspace has no tables yet. The tests parse each query instead.
      skipQueryValidation: true
      actions: { actionGroups: [operators.id] }
    }
  }
]
