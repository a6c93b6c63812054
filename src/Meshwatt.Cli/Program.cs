using Meshwatt.Cli;

return App.Run(args, Terminal.OfConsole());
