using SkuGrid.Files;
using SkuGrid.Grains;
using SkuGrid.Planning.Inputs;
using SkuGrid.Planning.Intakes;
using SkuGrid.Planning.Refusals;
using SkuGrid.Storage;

namespace SkuGrid.Web.Dashboard;

/// <param name="Inspection">How the files were read, and what is wrong with them.</param>
/// <param name="Trial">What the store would make of them; null if they have problems.</param>
internal sealed record ImportPreview(Inspection Inspection, IntakeResult? Trial);

/// <summary>Tries and takes dropped files. Both need a planner.</summary>
internal sealed class ImportDesk(Desk desk, Database database, PlanJob job)
{
    /// <summary>Reads files and tries them against the store, which stays as it is.</summary>
    public async Task<ImportPreview> InspectAsync(InputFile[] files, ReadOptions read, PlanOptions plan)
    {
        await desk.RequireAsync(Role.Planner);
        read = read.With(await database.ReadAsync(ReadingRows.ReadingsAsync));
        Inspection inspection = await Task.Run(() => InputReader.Inspect(files, read));
        if (inspection.Problems.Count > 0)
            return new ImportPreview(inspection, Trial: null);

        try
        {
            IntakeResult trial = await Task.Run(() => Intake.TryAsync(database, inspection.Input, plan));
            Task<string[]> EffectsAsync(Session session) => ImportEffects.OfAsync(session, inspection.Input, trial);

            string[] effects = await Task.Run(() => database.AskAsync(EffectsAsync, CancellationToken.None));
            inspection.Input.Warnings.InsertRange(0, effects);
            return new ImportPreview(inspection, trial);
        }
        catch (InputException error)
        {
            return new ImportPreview(inspection with { Problems = error.Problems }, Trial: null);
        }
    }

    public async Task ImportAsync(InputFile[] files, ReadOptions read, PlanOptions plan)
    {
        Caller caller = await desk.RequireAsync(Role.Planner);
        read = read.With(await database.ReadAsync(ReadingRows.ReadingsAsync));
        PlanTicket ticket = await Task.Run(() =>
        {
            Input input = InputReader.Accept(InputReader.Inspect(files, read));
            return job.TakeAsync(input, plan with { Actor = caller.Name });
        });
        await desk.TickAsync(ticket.Date, ticket.Attempt);
    }
}
