extends "twins.gd"
## Tests that whatever works on an `AnimatedSprite2D` works on `RetrocelSprite2D`.

## The manual lists these as differences.
const LACKING := ["autoplay", "centered", "sprite_frames", "sprite_frames_changed"]

var flash := ShaderMaterial.new()


func _init() -> void:
	flash.shader = Shader.new()
	flash.shader.code = """shader_type canvas_item;
instance uniform float amount = 0.5;
void fragment() { COLOR.rgb = mix(texture(TEXTURE, UV).bgr, vec3(1, 0, 0), amount); }"""


func same(title: String, pose: Array, change: Callable, prepare := Callable(), tolerance := 1, strays := 0) -> void:
	var nodes := [ours(RetrocelSprite2D.new(), pose), theirs(AnimatedSprite2D.new(), pose)]
	for node: Node2D in nodes:
		var parent := Node2D.new()
		node.position = Vector2(128, 220)
		node.scale = Vector2(2, 2) if pose != GOLEM else Vector2.ONE
		parent.add_child(node)
		viewport().add_child(parent)
		if prepare:
			prepare.call(node)
	await compare(title, nodes, change, tolerance, strays)


func setting(property: String, value: Variant) -> Callable:
	return func(node: Node) -> void: node.set(property, value)


func band(parent: Node, at: Vector2) -> ColorRect:
	var rect := ColorRect.new()
	rect.color = Color.GREEN
	rect.position = at
	rect.size = Vector2(140, 20)
	parent.add_child(rect)
	return rect


func test_it_has_every_member() -> void:
	var lacking := []
	var sprite := add("castlevania/knight")
	for property in ClassDB.class_get_property_list("AnimatedSprite2D", true):
		if not property.usage & PROPERTY_USAGE_GROUP and not property.name in sprite:
			lacking.append(property.name)
	for event in ClassDB.class_get_signal_list("AnimatedSprite2D", true):
		if not sprite.has_signal(event.name):
			lacking.append(event.name)
	for method in ClassDB.class_get_method_list("AnimatedSprite2D", true):
		var is_accessor: bool = method.name.begins_with("is_") or method.name.substr(4) in LACKING
		if not is_accessor and not sprite.has_method(method.name):
			lacking.append(method.name)
	lacking.sort()
	expect(lacking, LACKING.duplicate())


func test_each_plain_property() -> void:
	var changes := {
		"flip_h": true,
		"flip_v": true,
		"offset": Vector2(9, -14),
		"modulate": Color(1, 0.5, 0.25),
		"self_modulate": Color(1, 1, 0.5, 0.5),
		"position": Vector2(100, 200),
		"scale": Vector2(-1, 2),
		"rotation": PI / 2,
	}
	for pose: Array in [KNIGHT, GOLEM]:
		for property: String in changes:
			var centre := setting("position", Vector2(128, 128))
			await same("%s %s" % [property, pose[1]], pose, setting(property, changes[property]), centre)
	await same("skew", GOLEM, setting("skew", 0.3), Callable(), 1, 60)
	await same("fade", GOLEM, setting("modulate", Color(1, 1, 1, 0.5)))
	await same("fade of a parent", GOLEM, func(node: Node) -> void: node.get_parent().modulate.a = 0.5)
	await same("fade is over", GOLEM, setting("modulate", Color.WHITE), setting("modulate", Color(1, 1, 1, 0.5)))
	await same("shown", KNIGHT, setting("visible", true), setting("visible", false))
	await same("layer", KNIGHT, setting("visibility_layer", 1), setting("visibility_layer", 0))
	# The sheet's frame is cut where ours fades out.
	await same("filter", KNIGHT, setting("texture_filter", CanvasItem.TEXTURE_FILTER_LINEAR), Callable(), 24, 600)


func test_materials() -> void:
	var adding := CanvasItemMaterial.new()
	adding.blend_mode = CanvasItemMaterial.BLEND_MODE_ADD
	var flashing := setting("material", flash)
	await same("material", GOLEM, flashing)
	await same("material by method", KNIGHT, func(node: CanvasItem) -> void: node.set_material(flash))
	await same("material that adds", GOLEM, setting("material", adding))
	await same("material removed", KNIGHT, setting("material", null), flashing)
	await same("still no material", KNIGHT, setting("material", null))
	await same("material flipped", KNIGHT, setting("flip_h", true), flashing)
	await same("uniform", KNIGHT, func(node: Node) -> void: node.set_instance_shader_parameter("amount", 0.9), flashing)
	var on_parent := func(node: Node) -> void: node.get_parent().material = flash
	await same("parent's material", KNIGHT, setting("use_parent_material", true), on_parent)
	await same("parent's later", KNIGHT, on_parent, setting("use_parent_material", true))


func test_a_material_goes_on_playing_crisply_in_level_memory() -> void:
	var memory := func() -> int: return RenderingServer.get_rendering_info(RenderingServer.RENDERING_INFO_TEXTURE_MEM_USED)
	var golem := add("castlevania/golem", 1)
	golem.position = Vector2(300, 380)
	golem.scale = Vector2(3, 3)
	golem.material = CanvasItemMaterial.new()
	golem.tint = Color(1, 0, 0, 0.5)
	await frames(5)
	var early: int = memory.call()
	await frames(100)
	expect(memory.call() - early < 200_000, true)
	golem.pause()
	await color_at(0, 0)
	var in_color := root.get_texture().get_image().get_data()
	golem.material = null
	await color_at(0, 0)
	expect(root.get_texture().get_image().get_data() == in_color, true)
	expect(in_color.slice(12) == in_color.slice(0, -12), false)


func test_lights() -> void:
	var shine := func(node: Node) -> void:
		var dark := CanvasModulate.new()
		dark.color = Color(0.3, 0.3, 0.3)
		var light := PointLight2D.new()
		light.texture = GradientTexture2D.new()
		light.texture.gradient = Gradient.new()
		light.texture_scale = 3.0
		light.position = Vector2(128, 170)
		node.add_sibling(dark)
		node.add_sibling(light)
	await same("light", GOLEM, shine, Callable(), 2)
	await same("light mask", GOLEM, setting("light_mask", 2), shine)


func test_groups_and_clipping() -> void:
	var group := func(node: Node) -> void:
		var holder := CanvasGroup.new()
		holder.self_modulate.a = 0.75
		node.add_sibling(holder)
		node.reparent(holder)
	await same("group", GOLEM, group)
	await same("group with light", FIGHTER, group)
	await same("clear with light", FIGHTER, func(node: Node) -> void: node.get_viewport().transparent_bg = true)
	for mode: int in [CanvasItem.CLIP_CHILDREN_ONLY, CanvasItem.CLIP_CHILDREN_AND_DRAW]:
		await same("clip %d" % mode, GOLEM, setting("clip_children", mode), band.bind(Vector2(-70, -60)))
	var mask := func(node: Node) -> void:
		var holder := band(node.get_parent(), Vector2(60, 150))
		holder.clip_children = CanvasItem.CLIP_CHILDREN_ONLY
		node.reparent(holder)
	await same("clipped", FIGHTER, mask)


func test_order() -> void:
	var cover := func(node: Node) -> void: band(node.get_parent(), Vector2(60, 170))
	await same("y-sort", GOLEM, func(node: Node) -> void: node.get_parent().y_sort_enabled = true, cover)
	await same("z", GOLEM, setting("z_index", 1), cover)
	await same("top level", GOLEM, setting("top_level", true), cover)
	var behind := func(node: Node) -> void: node.get_child(0).show_behind_parent = true
	await same("behind", GOLEM, behind, band.bind(Vector2(-70, -60)))


func test_hdr() -> void:
	var title := "hdr" if RenderingServer.get_rendering_device() else "still hdr"
	var hdr := func(node: Node) -> void: node.get_viewport().use_hdr_2d = true
	await same(title, GOLEM, hdr)
	await same(title + " tinted", KNIGHT, hdr, setting("modulate", Color(2, 0.5, 1)))


func test_msaa_leaves_no_seams_in_a_city() -> void:
	if not RenderingServer.get_rendering_device():
		return
	var nodes := [ours(RetrocelSprite2D.new(), ["sc2k/town", 0, 0]), Sprite2D.new()]
	nodes[1].texture = load("res://town.png")
	nodes[1].centered = false
	nodes[1].offset = Vector2(1900, 1500)
	var place := func(node: Node2D) -> void:
		node.scale = Vector2(1.25, 1.25)
		node.position = Vector2(-2480.3, -1980.3)
	for node: Node2D in nodes:
		var view := viewport()
		view.msaa_2d = Viewport.MSAA_4X
		view.add_child(node)
	place.call(nodes[0])
	var pictures := []
	for backdrop: Color in [Color.MAGENTA, BACKDROP]:
		RenderingServer.set_default_clear_color(backdrop)
		await RenderingServer.frame_post_draw
		pictures.append(bytes_of(nodes[0].get_viewport()))
	expect(pictures[0] == pictures[1], true)
	# On a block's edge, one of the four samples is the next block's.
	await compare("msaa", nodes, place, 64)
