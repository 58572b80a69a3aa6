schema: ${SHOP_URL:"http://127.0.0.1:4000"}/graphql
documents: src/*.ts
emitLegacyCommonJSImports: false
generates:
  src/generated/:
    preset: client
    presetConfig:
      fragmentMasking: false
    config:
      documentMode: string
      strictScalars: true
      scalars:
        BigDecimal: { input: number | string, output: number }
        DateTime: string
