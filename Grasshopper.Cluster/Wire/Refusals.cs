using Grasshopper.Linq;

namespace Grasshopper.Cluster.Wire;

/// <summary>The region has split, and the map knows it. It did nothing for this request.</summary>
internal sealed class MovedException() : CubeException("The region has split.");

/// <summary>The region cannot settle a filter or a key from the data that it was sent. It changed nothing. Only a deletion shows the message.</summary>
internal sealed class InexactException() : CubeException("Other writes kept bringing a region values that the predicate had not been run on, or that it throws on.");

/// <summary>The request may succeed if it is sent again.</summary>
internal sealed class UnavailableException(string message, Exception? cause = null) : CubeException(message, cause);
