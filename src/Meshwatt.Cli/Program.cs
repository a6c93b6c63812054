using Meshwatt.Cli;
using Meshwatt.Commands;
using Meshwatt.Commands.Terminals;

var profile = StartupProfile.Start(args);
var exitCode = App.Run(args, Terminal.OfConsole());
profile?.Stop(keep: exitCode == ExitCode.Answer);
return exitCode;
