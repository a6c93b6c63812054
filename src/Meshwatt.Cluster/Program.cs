using Meshwatt.Cluster;
using Meshwatt.Commands;
using Meshwatt.Commands.Terminals;

var terminal = Terminal.OfConsole();
return Tool.Run(ClusterCommand.Create(terminal), args, terminal);
