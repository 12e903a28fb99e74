name: finova

services:
  app:
    project: Finova.Functions
    language: dotnet
    host: function
    hooks:
      # Left to itself, azd would publish and zip the project with none of the checks. --from-package does not come this way.
      prepackage:
        posix:
          shell: sh
          run: echo "Use azd up, or node infra/package.mjs and then azd deploy app --from-package artifacts/finova.zip" >&2; exit 1
        windows:
          shell: pwsh
          run: throw "Use azd up, or node infra/package.mjs and then azd deploy app --from-package artifacts/finova.zip"

hooks:
  preup:
    posix: { shell: sh, run: node infra/package.mjs, interactive: true }
    windows: { shell: pwsh, run: node infra/package.mjs; exit $LASTEXITCODE, interactive: true }

workflows:
  up:
    steps:
      - azd: provision
      - azd: deploy app --from-package artifacts/finova.zip
