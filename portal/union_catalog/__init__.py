"""Staff pages that preview and download the Union Catalog export."""
