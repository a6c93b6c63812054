using Meshwatt.Cli;
using Meshwatt.Cluster;

var terminal = Terminal.OfConsole();
return App.Run(new ClusterCommand(terminal), args, terminal);
