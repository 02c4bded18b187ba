"""Completeness without a second list: the flow method and the incidence indices."""

from linkcrc.registry.flow_method.result import FlowResult
from linkcrc.registry.flow_method.run import flow
from linkcrc.registry.indices.certification import certify
from linkcrc.registry.indices.run import IndexResult, index

__all__ = ["FlowResult", "IndexResult", "certify", "flow", "index"]
