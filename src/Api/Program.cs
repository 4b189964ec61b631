using System.CommandLine;
using Workspaces.Api;

var demo = new Option<bool>("--demo") { Description = "Start on a throwaway data directory with sample tenants." };
var root = new RootCommand("Runs the Workspaces service. Settings follow as --urls URL and --Workspaces:NAME VALUE.") { demo };
root.TreatUnmatchedTokensAsErrors = false;
root.SetAction((command, _) => Serve.Run([.. command.UnmatchedTokens], command.GetValue(demo)));

// The host handles Ctrl+C and SIGTERM itself, and takes the time that a graceful stop needs.
return await root.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = null });
