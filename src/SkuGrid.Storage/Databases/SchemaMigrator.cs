using DbUp.Builder;
using DbUp.Engine;
using SkuGrid.Planning.Refusals;

namespace SkuGrid.Storage;

/// <summary>Runs the scripts in the folder Migrations, with the words that differ between the databases.</summary>
/// <param name="dialect">Marks the scripts for this database alone, as in <c>0003_name.postgres.sql</c>.</param>
/// <param name="blobType">What the scripts call <c>$blob$</c>.</param>
/// <param name="ordinalCollation">What they call <c>$ordinal$</c>: the collation that sorts by code point.</param>
internal sealed class SchemaMigrator(string dialect, string blobType, string ordinalCollation)
{
    /// <summary>The table that lists the scripts already run.</summary>
    public const string Journal = "skugrid_migrations";

    public static SchemaMigrator Postgres { get; } = new("postgres", blobType: "bytea", ordinalCollation: "\"C\"");

    public static SchemaMigrator Sqlite { get; } = new("sqlite", blobType: "blob", ordinalCollation: "BINARY");

    /// <summary>How many migrations this version has. Nodes of different editions never share a store.</summary>
    public int Edition => typeof(SchemaMigrator).Assembly.GetManifestResourceNames().Count(Applies);

    /// <summary>Applies the migrations that are still missing, all or none of them.</summary>
    public void Migrate(UpgradeEngineBuilder store, string storeName)
    {
        UpgradeEngine engine = store
            .WithScriptsEmbeddedInAssembly(typeof(SchemaMigrator).Assembly, Applies)
            .WithVariable("blob", blobType)
            .WithVariable("ordinal", ordinalCollation)
            .WithTransaction()
            .LogToNowhere()
            .Build();

        List<string> unknown = engine.GetExecutedButNotDiscoveredScripts();
        if (unknown.Count > 0)
        {
            throw new InputException(
                storeName,
                $"this store was written by a newer version of SkuGrid (it has migration {unknown[0]}). "
                    + "Upgrade SkuGrid to open it."
            );
        }

        DatabaseUpgradeResult result = engine.PerformUpgrade();
        if (!result.Successful)
        {
            throw new StoreUnavailableException(
                $"{storeName}: the schema could not be created or migrated, and is unchanged. {result.Error.Message}",
                result.Error
            );
        }
    }

    private bool Applies(string scriptName)
    {
        bool isShared = scriptName.Split('.') is [_, "sql"];
        return isShared || scriptName.EndsWith($".{dialect}.sql", StringComparison.Ordinal);
    }
}
