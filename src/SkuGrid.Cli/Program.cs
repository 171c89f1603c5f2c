using SkuGrid.Cli;

return await App.RunAsync(args, Terminal.System());
