using Meshwatt.Cli;
using Meshwatt.Commands.Terminals;

return App.Run(args, Terminal.OfConsole());
