using 'main.bicep'

// What differs between deployments, by azd environment. It is kept here, in git, because every `azd up` writes all of the
// app's settings again. A setting from docs/settings.md goes in `settings`, or by its name alone in `secrets`.
var environments = {
  production: {
    alertEmails: []
    alwaysReady: { http: 1, durable: 1, 'function:BookNotifications': 1, 'function:RunJobs': 1 }
    settings: {
      // Store a secret in the vault before naming it in `secrets`: one that is missing stops the app.
      // With Beem's URL, put Finova__Beem__ApiKey and Finova__Beem__SecretKey in `secrets`. Nobody can sign in without it.
      Finova__Beem__Url: ''
      // With Flutterwave's URL, put Finova__Flutterwave__SecretKey and Finova__Flutterwave__WebhookHash in `secrets`.
      Finova__Flutterwave__Url: ''
      Finova__Flutterwave__Email: ''
      Finova__Flutterwave__BankTransferCurrencies: ''
      Finova__LipaNumbers__LiveRanges: ''
      // With Selcom's URL, put Finova__Selcom__ApiKey and Finova__Selcom__ApiSecret in `secrets`. For payouts, see docs/selcom.md.
      Finova__Selcom__Url: ''
      Finova__Selcom__Vendor: ''
      Finova__Payouts__Rail: ''
      Finova__SettlementMachine__Url: ''
      // TRA needs nothing in `secrets`: each entity uploads its own certificate. See docs/tra.md.
      Finova__Tra__Url: ''
      Finova__Tra__VerifyUrl: ''
      Finova__Tra__CertSerialForm: ''
      Finova__Tax__Rates: ''
      // If the mail server wants a sign-in, put Finova__Smtp__Password in `secrets`.
      Finova__Smtp__Url: ''
      Finova__Smtp__From: ''
      Finova__Smtp__Username: ''
      // With WhatsApp's URL, put Finova__WhatsApp__AccessToken in `secrets`. For its templates, see docs/messages.md.
      Finova__WhatsApp__Url: ''
      Finova__WhatsApp__PhoneNumberId: ''
    }
    secrets: []
  }
}

param environmentName = readEnvironmentVariable('AZURE_ENV_NAME', 'production')
param location = readEnvironmentVariable('AZURE_LOCATION', 'southafricanorth')
param operatorId = readEnvironmentVariable('AZURE_PRINCIPAL_ID', '')

// What an environment leaves out takes its default from main.bicep.
var chosen = any(environments)[?environmentName] ?? {}
param alertEmails = chosen.?alertEmails
param alwaysReady = chosen.?alwaysReady
param maximumInstances = chosen.?maximumInstances
param httpConcurrency = chosen.?httpConcurrency
param rollingUpdates = chosen.?rollingUpdates
param backupDays = chosen.?backupDays
param fixedOutboundAddress = chosen.?fixedOutboundAddress
param ledgerAccount = chosen.?ledgerAccount
param settings = chosen.?settings
param secrets = chosen.?secrets
